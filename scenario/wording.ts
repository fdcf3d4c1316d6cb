import { isPlainText } from "../devices/sim/payload.ts";
import { decodeLatin1, toHex } from "../support/bytes.ts";

const MAX_SHOWN = 200;

/** How many of the events that did not match a failure lists. */
export const EVENTS_SHOWN = 3;

/** Quotes text, and cuts it if it is long. */
export function excerpt(text: string): string;
export function excerpt(text: string | null): string | undefined;
export function excerpt(text: string | null): string | undefined {
  if (text === null) return undefined;
  return JSON.stringify(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
}

/**
 * Formats bytes as text where they are text, and else in hex. Of many bytes it shows only the start
 * or the end.
 */
export function showBytes(bytes: Uint8Array, part: "start" | "end" = "start"): string {
  const isText = isPlainText(bytes);
  const most = isText ? MAX_SHOWN : MAX_SHOWN / 2;
  const kept = part === "start" ? bytes.subarray(0, most) : bytes.subarray(-most);
  const text = isText ? decodeLatin1(kept) : toHex(kept);
  const more = kept.length < bytes.length ? "…" : "";
  const quoted = JSON.stringify(part === "start" ? text + more : more + text);
  return isText ? quoted : `{ hex: ${quoted} }`;
}

export function showValue(value: unknown): string {
  const json = JSON.stringify(value) ?? "nothing";
  return json.length > 2 * MAX_SHOWN ? `${json.slice(0, 2 * MAX_SHOWN)}…` : json;
}
