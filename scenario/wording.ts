import type { ShownBytes } from "../devices/sim/payload.ts";

const MAX_SHOWN = 200;

/** Quoted, and cut if it is long. */
export function excerpt(text: string): string;
export function excerpt(text: string | null): string | undefined;
export function excerpt(text: string | null): string | undefined {
  if (text === null) return undefined;
  return JSON.stringify(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
}

/** As text where it is text, and else in hex. */
export function showBytes({ text, hex }: ShownBytes): string {
  return /^[\x20-\x7e\r\n\t]*$/.test(text) ? excerpt(text) : `{ hex: ${excerpt(hex)} }`;
}

export function showValue(value: unknown): string {
  const json = JSON.stringify(value) ?? "nothing";
  return json.length > 2 * MAX_SHOWN ? `${json.slice(0, 2 * MAX_SHOWN)}…` : json;
}
