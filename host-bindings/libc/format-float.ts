/** `size` × 10^`places`, rounded as C does: exactly, and a tie to even. JavaScript's ties go up. */
function scaled(size: number, places: number): bigint {
  let whole = size;
  let halvings = 0n;
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << halvings;
  const floor = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && floor % 2n === 1n) ? floor + 1n : floor;
}

function fixed(size: number, places: number, keepPoint: boolean): string {
  const digits = `${scaled(size, places)}`.padStart(places + 1, "0");
  const point = digits.length - places;
  return places > 0 || keepPoint ? `${digits.slice(0, point)}.${digits.slice(point)}` : digits;
}

/** The power of ten of the first digit, once rounded to `places` more. */
function exponentOf(size: number, places: number): number {
  const exponent = Number(size.toExponential(30).split("e")[1]);
  return `${scaled(size, places - exponent)}`.length > places + 1 ? exponent + 1 : exponent;
}

function scientific(size: number, places: number, keepPoint: boolean): string {
  const exponent = exponentOf(size, places);
  const digits = `${scaled(size, places - exponent)}`.padStart(places + 1, "0");
  const point = places > 0 || keepPoint ? "." : "";
  const power = `${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
  return `${digits[0]}${point}${digits.slice(1)}e${power}`;
}

/** A double has no more digits than this, and more would only take long. */
const MAX_PRECISION = 1100;

/** `%f`, `%e` or `%g` of a finite number that is not negative. */
export function formatFloat(
  size: number,
  style: string,
  wanted: number,
  alternate: boolean,
): string {
  const precision = Math.min(wanted, MAX_PRECISION);
  if (style === "f") return fixed(size, precision, alternate);
  if (style === "e") return scientific(size, precision, alternate);
  const places = Math.max(precision, 1) - 1;
  const exponent = exponentOf(size, places);
  const text =
    exponent < -4 || exponent > places
      ? scientific(size, places, alternate)
      : fixed(size, places - exponent, alternate);
  return alternate || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
}
