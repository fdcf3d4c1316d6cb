import { Trap } from "../memory.ts";

/** How far a call that reads a byte at a time may go. Reading that far takes some 10 ms. */
export const MAX_SCAN_BYTES = 4 * 2 ** 20;

/** The limit, as the API reference states it. */
export const SCAN_LIMIT = "Traps if it would read over 4 MiB.";

/** Returns the part of a string that a call may read a byte at a time. */
export function scannable(text: Uint8Array): Uint8Array {
  return text.subarray(0, MAX_SCAN_BYTES + 1);
}

/** Returns the count of bytes that a call has read, or traps if that is too many. */
export function scanned(count: number): number {
  if (count > MAX_SCAN_BYTES) throw new Trap("one string function may read 4 MiB at most");
  return count;
}

/** Knuth, Morris and Pratt's search, which is linear whatever the guest passes. */
export function search(text: Uint8Array, find: Uint8Array): number {
  if (find.length === 0) return 0;
  if (find.length > text.length) return -1;
  // At i, the length of the longest proper prefix of `find` that ends at its byte i.
  const borders = new Int32Array(find.length);
  for (let at = 1, matched = 0; at < find.length; at++) {
    while (matched > 0 && find[at] !== find[matched]) matched = borders[matched - 1] as number;
    if (find[at] === find[matched]) matched++;
    borders[at] = matched;
  }
  for (let at = 0, matched = 0; at < text.length; at++) {
    while (matched > 0 && text[at] !== find[matched]) matched = borders[matched - 1] as number;
    if (text[at] === find[matched] && ++matched === find.length) return at + 1 - matched;
  }
  return -1;
}
