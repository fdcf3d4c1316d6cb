/**
 * Returns the digits of `size` × 10^`wanted`, rounded as C does: exactly, and a tie to even.
 * JavaScript's ties go up.
 */
function scaled(size: number, wanted: number): string {
  let whole = size;
  let doublings = 0;
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  // A fraction of n bits has n decimal places, and the rest are zeros.
  const places = Math.min(wanted, doublings);
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << BigInt(doublings);
  const floor = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  const roundsUp = excess > 0n || (excess === 0n && floor % 2n === 1n);
  return `${roundsUp ? floor + 1n : floor}${"0".repeat(wanted - places)}`;
}

function fixed(size: number, places: number, keepPoint: boolean): string {
  const digits = scaled(size, places).padStart(places + 1, "0");
  const point = digits.length - places;
  return places > 0 || keepPoint ? `${digits.slice(0, point)}.${digits.slice(point)}` : digits;
}

interface Significand {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly exponent: number;
}

/** Returns the first digit and `places` more, rounded. */
function significandOf(size: number, places: number): Significand {
  const exponent = Number(size.toExponential(30).split("e")[1]);
  const digits = scaled(size, places - exponent).padStart(places + 1, "0");
  const carried = digits.length > places + 1;
  return { digits: digits.slice(0, places + 1), exponent: carried ? exponent + 1 : exponent };
}

function scientific({ digits, exponent }: Significand, keepPoint: boolean): string {
  const point = digits.length > 1 || keepPoint ? "." : "";
  const power = `${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
  return `${digits[0]}${point}${digits.slice(1)}e${power}`;
}

/** A double has no more digits than this, and more would only take long. */
const MAX_PRECISION = 1100;

/** Formats a finite number that is not negative, as `%f`, `%e` or `%g`. */
export function formatFloat(
  size: number,
  style: string,
  wanted: number,
  alternate: boolean,
): string {
  const precision = Math.min(wanted, MAX_PRECISION);
  if (style === "f") return fixed(size, precision, alternate);
  if (style === "e") return scientific(significandOf(size, precision), alternate);
  const places = Math.max(precision, 1) - 1;
  const significand = significandOf(size, places);
  const { exponent } = significand;
  const text =
    exponent < -4 || exponent > places
      ? scientific(significand, alternate)
      : fixed(size, places - exponent, alternate);
  return alternate || !text.includes(".") ? text : text.replace(/(\.\d*[1-9])0*|\.0*/, "$1");
}
