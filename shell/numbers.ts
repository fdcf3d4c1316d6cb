/**
 * Parses numbers as the firmware does. The firmware never rejects one, so akira warns of a malformed
 * one.
 */
import { clamp } from "../support/clamp.ts";
import type { Call } from "./command.ts";

const FORMS = {
  8: /^[-+]?[0-7]+$/,
  10: /^[-+]?\d+$/,
  16: /^[-+]?(0x)?[\da-f]+$/i,
} as const;

/**
 * Parses as C's `strtol` does: it stops at the first character that is no digit, and returns 0 for
 * no digits.
 */
function read(call: Call, word: string, radix: keyof typeof FORMS, remedy: string): number {
  const value = clamp(Number.parseInt(word, radix) || 0, -(2 ** 31), 2 ** 32 - 1);
  if (!FORMS[radix].test(word)) {
    call.device.warn(
      "number-misread",
      `As on a device, '${word}' is read as the number ${value}`,
      remedy,
    );
  }
  return value;
}

/** Parses an integer. The prefix `0x` means hex, and `0` octal. */
export function integer(call: Call, word = "0", remedy = "Write a whole number."): number {
  const radix = /^[-+]?0x/i.test(word) ? 16 : /^[-+]?0/.test(word) ? 8 : 10;
  return read(call, word, radix, remedy);
}

export function decimal(call: Call, word: string, remedy = "Write it in digits alone."): number {
  return read(call, word, 10, remedy);
}

export function hexByte(call: Call, word: string): number {
  return read(call, word, 16, "Write each byte in hex, as a word of its own.") & 0xff;
}
