import { viewOf } from "../support/bytes.ts";

const WORD = 4;
const [LOW_BITS, HIGH_BITS] = [0x01010101, 0x80808080 | 0];

/** As `bytes.indexOf(byte, from)`, but reads four bytes at a time. */
export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  const { length } = bytes;
  let at = from;
  const words = viewOf(bytes);
  const repeated = Math.imul(byte, LOW_BITS);
  for (; at + WORD <= length; at += WORD) {
    const differences = words.getInt32(at, true) ^ repeated;
    // Subtracting one from each byte borrows only where a byte is zero.
    if ((differences - LOW_BITS) & ~differences & HIGH_BITS) break;
  }
  return bytes.indexOf(byte, at);
}
