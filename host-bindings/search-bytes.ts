/** `memchr` and `memcmp`. A guest may pass megabytes, so long runs are not read byte by byte. */
import { libraries } from "#libraries";
import { viewOf } from "../support/bytes.ts";

/** Below this length a `DataView` or a native call costs more than it saves. */
const SHORT_RUN = 256;
const WORD = 4;

/** As `bytes.indexOf(byte)`. */
export function indexOfByte(bytes: Uint8Array, byte: number): number {
  const { length } = bytes;
  let at = 0;
  for (const end = Math.min(length, SHORT_RUN); at < end; at++) if (bytes[at] === byte) return at;
  return at === length ? -1 : libraries.indexOfByte(bytes, byte, at);
}

/** Compares two runs of one length, and returns -1, 0 or 1. */
export function compareMemory(a: Uint8Array, b: Uint8Array): number {
  const { length } = a;
  let at = 0;
  if (length > SHORT_RUN) {
    const [left, right] = [viewOf(a), viewOf(b)];
    while (at + WORD <= length && left.getInt32(at, true) === right.getInt32(at, true)) at += WORD;
  }
  while (at < length && a[at] === b[at]) at++;
  return at === length ? 0 : Math.sign((a[at] as number) - (b[at] as number));
}
