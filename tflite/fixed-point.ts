/**
 * The integer arithmetic of TensorFlow Lite Micro's reference kernels, which round twice. A number in
 * format Qn is an int32 with n integer bits, and so 31 - n bits of fraction.
 */
import { clamp } from "../support/clamp.ts";

const INT32_MAX = 2 ** 31 - 1;

/** A real factor, as `significand / 2^31 * 2^shift`. */
export interface Multiplier {
  readonly significand: number;
  readonly shift: number;
}

/** As C's `round`: a half goes away from zero. */
export function round(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** `factor` must be finite, and not negative. */
export function multiplierOf(factor: number): Multiplier {
  if (factor < 2 ** -64) return { significand: 0, shift: 0 };
  let shift = Math.floor(Math.log2(factor)) + 1;
  // The logarithm is not exact beside a power of two.
  if (factor < 2 ** (shift - 1)) shift--;
  if (Math.round(factor * 2 ** (31 - shift)) >= 2 ** 31) shift++;
  if (shift < -31) return { significand: 0, shift: 0 };
  return { significand: Math.round(factor * 2 ** (31 - shift)), shift };
}

/** Returns `a * b / 2^31`, with a half rounded up. `b` is split, so that each product fits a double. */
export function multiply(a: number, b: number): number {
  const low = Math.floor((a * (b & 0xffff) + 2 ** 30) / 2 ** 16);
  return Math.min(Math.floor((a * (b >> 16) + low) / 2 ** 15), INT32_MAX);
}

/** Returns `value / 2^bits`, with a half rounded away from zero. */
export function shiftRight(value: number, bits: number): number {
  const mask = ~(-1 << bits);
  return (value >> bits) + ((value & mask) > (mask >> 1) + (value < 0 ? 1 : 0) ? 1 : 0);
}

function shiftLeftSaturating(value: number, bits: number): number {
  return clamp(value * 2 ** bits, -INT32_MAX - 1, INT32_MAX);
}

export function scaleBy(value: number, { significand, shift }: Multiplier): number {
  return shift > 0
    ? multiply(value << shift, significand)
    : shiftRight(multiply(value | 0, significand), -shift);
}

function constant(real: number, integerBits = 0): number {
  return round(real * 2 ** (31 - integerBits));
}

const EXP_OF_MINUS_AN_EIGHTH = constant(Math.exp(-1 / 8));
const THIRD = constant(1 / 3);
/** A quarter, in Q5. */
const QUARTER = 2 ** 24;
/** For each bit of a Q5 number from the quarter up, the exponential of minus its value. */
const EXP_OF_BITS = Array.from({ length: 7 }, (_, bit) => constant(Math.exp(-(2 ** bit) / 4)));

/** Takes a Q5 number that is not positive, and returns its exponential in Q0. */
export function exp(value: number): number {
  if (value === 0) return INT32_MAX;
  const fraction = (value & (QUARTER - 1)) - QUARTER;
  // Taylor's series to the fourth power, around -1/8.
  const x = fraction * 2 ** 5 + constant(1 / 8);
  const squared = multiply(x, x);
  const cubeAndFourth = multiply(squared, x) + shiftRight(multiply(squared, squared), 2);
  const higherTerms = shiftRight(multiply(cubeAndFourth, THIRD) + squared, 1);
  const start = EXP_OF_MINUS_AN_EIGHTH + multiply(EXP_OF_MINUS_AN_EIGHTH, x + higherTerms);
  const quarters = (fraction - value) / QUARTER;
  return EXP_OF_BITS.reduce(
    (result, factor, bit) => (quarters & (1 << bit) ? multiply(result, factor) : result),
    start,
  );
}

/** Takes `x` from 0 to 1 in Q0, and returns `1 / (1 + x)` in Q0, by three rounds of Newton's method. */
export function reciprocalOfOnePlus(x: number): number {
  const half = Math.floor((x + INT32_MAX + 1) / 2);
  let estimate = constant(48 / 17, 2) + multiply(half, constant(-32 / 17, 2));
  for (let step = 0; step < 3; step++) {
    const error = constant(1, 2) - multiply(half, estimate);
    estimate += shiftLeftSaturating(multiply(estimate, error), 2);
  }
  return shiftLeftSaturating(estimate, 1);
}
