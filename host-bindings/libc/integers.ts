import type { HostFunction } from "../define.ts";
import { address, cBytes, i32 } from "../params.ts";
import { asLatin1, libc, stringAddress } from "./family.ts";

const LONG_MAX = 2 ** 31 - 1;
const ULONG_MAX = 2 ** 32 - 1;

interface Scanned {
  readonly value: number;
  /** The bytes that were part of the number; 0 if there was none. */
  readonly length: number;
}

/** Reads a leading integer as `strtol` does, but with no limit on its size. */
export function scanInteger(text: string, base: number): Scanned {
  const none = { value: 0, length: 0 };
  if (base < 0 || base === 1 || base > 36) return none;
  const lead = /^[ \t-\r]*[-+]?/.exec(text)?.[0] ?? "";
  const isHex = (base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(lead.length));
  const start = lead.length + (isHex ? 2 : 0);
  const radix = isHex ? 16 : base || (text[start] === "0" ? 8 : 10);
  let end = start;
  while (!Number.isNaN(Number.parseInt(text.charAt(end), radix))) end++;
  if (end === start) return none;
  const size = Number.parseInt(text.slice(start, end), radix);
  return { value: lead.endsWith("-") ? -size : size, length: end };
}

function toLong(value: number): number {
  return Math.min(Math.max(value, -LONG_MAX - 1), LONG_MAX) | 0;
}

function converter(name: string, what: string, narrow: (value: number) => number): HostFunction {
  return libc({
    name,
    doc: `Reads ${what} 32-bit integer, saturating, and writes where it ends unless end_out is NULL. Base 0 follows the prefix.`,
    params: { text: stringAddress, end_out: { ...address, cType: "char **" }, base: i32 },
    run({ app: { memory } }, { text, end_out, base }) {
      const { value, length } = scanInteger(asLatin1(memory.cString(text)), base);
      if (end_out !== 0) memory.view(end_out, 4).setUint32(0, text + length, true);
      return narrow(value);
    },
  });
}

export const INTEGERS = [
  libc({
    name: "atoi",
    doc: "The decimal number that a string starts with, or 0.",
    params: { text: cBytes },
    run: (_, { text }) => toLong(scanInteger(asLatin1(text), 10).value),
  }),
  converter("strtol", "a signed", toLong),
  converter("strtoul", "an unsigned", (value) => (Math.abs(value) > ULONG_MAX ? -1 : value | 0)),
];
