import { peripheralNamed } from "../../devices/board.ts";
import type { Step } from "../../devices/peripheral.ts";
import { isPlainText } from "../../devices/sim/payload.ts";
import { decodeLatin1, toHex } from "../../support/bytes.ts";
import { isRecord } from "../../support/json.ts";

/** Returns the step that sends a part this input again, or null for an input that changes nothing. */
export function stepFor(part: string, input: unknown): Step | null {
  const own = peripheralNamed(part)?.recordAs?.(input);
  return plain(own === undefined ? { send: { [part]: input } } : own) as Step | null;
}

/** Bytes become text where they are text, and hex elsewhere. */
export function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) {
    return isPlainText(value) ? decodeLatin1(value) : { hex: toHex(value) };
  }
  if (Array.isArray(value)) return value.map(plain);
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]))
    : value;
}
