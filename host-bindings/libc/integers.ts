import { clamp } from "../../support/clamp.ts";
import type { HostFunction } from "../define.ts";
import { address, cBytes, i32 } from "../params.ts";
import { toLower } from "./ctype.ts";
import { libc, stringAddress } from "./family.ts";
import { SCAN_LIMIT, scannable, scanned } from "./scan.ts";

const LONG_MAX = 2 ** 31 - 1;
const ULONG_MAX = 2 ** 32 - 1;

interface Scanned {
  readonly value: number;
  /** How many bytes were part of the number; 0 if there was none. */
  readonly length: number;
}

const [PLUS, MINUS, ZERO, SMALL_X] = [0x2b, 0x2d, 0x30, 0x78];
const NOT_A_DIGIT = 36;

/** Each byte's value as a digit. */
const DIGITS = new Uint8Array(256).map((_, byte) => {
  const value = Number.parseInt(String.fromCharCode(byte), NOT_A_DIGIT);
  return Number.isNaN(value) ? NOT_A_DIGIT : value;
});

function digitAt(text: Uint8Array, at: number): number {
  return at < text.length ? (DIGITS[text[at] as number] as number) : NOT_A_DIGIT;
}

function isSpace(byte: number): boolean {
  return byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
}

/** Reads a leading integer as `strtol` does, but with no limit on its size. */
export function scanInteger(whole: Uint8Array, base: number): Scanned {
  const none = { value: 0, length: 0 };
  if (base < 0 || base === 1 || base > 36) return none;
  const text = scannable(whole);
  let start = 0;
  while (start < text.length && isSpace(text[start] as number)) start++;
  const negative = text[start] === MINUS;
  if (negative || text[start] === PLUS) start++;
  const zeroFirst = text[start] === ZERO;
  const marked = zeroFirst && toLower(text[start + 1] ?? 0) === SMALL_X;
  // The digit after the prefix may lie past the limit, and must still be seen.
  const isHex = (base === 0 || base === 16) && marked && digitAt(whole, start + 2) < 16;
  if (isHex) start += 2;
  const radix = isHex ? 16 : base || (zeroFirst ? 8 : 10);
  let size = 0;
  let end = start;
  for (let digit = digitAt(text, end); digit < radix; digit = digitAt(text, ++end)) {
    size = size * radix + digit;
  }
  return scanned(end) === start ? none : { value: negative ? -size : size, length: end };
}

function toLong(value: number): number {
  return clamp(value, -LONG_MAX - 1, LONG_MAX) | 0;
}

function converter(name: string, what: string, narrow: (value: number) => number): HostFunction {
  return libc({
    name,
    doc: `Reads ${what} 32-bit integer, saturating, and writes where it ends unless end_out is NULL. Base 0 follows the prefix. ${SCAN_LIMIT}`,
    params: { text: stringAddress, end_out: { ...address, cType: "char **" }, base: i32 },
    run({ app: { memory } }, { text, end_out, base }) {
      const { value, length } = scanInteger(memory.cString(text), base);
      if (end_out !== 0) memory.view(end_out, 4).setUint32(0, text + length, true);
      return narrow(value);
    },
  });
}

export const INTEGERS = [
  libc({
    name: "atoi",
    doc: `The decimal number that a string starts with, or 0. ${SCAN_LIMIT}`,
    params: { text: cBytes },
    run: (_, { text }) => toLong(scanInteger(text, 10).value),
  }),
  converter("strtol", "a signed", toLong),
  converter("strtoul", "an unsigned", (value) => (Math.abs(value) > ULONG_MAX ? -1 : value | 0)),
];
