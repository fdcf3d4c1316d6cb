import { decodeLatin1, encodeLatin1 } from "../../support/bytes.ts";
import { beforeNul, type GuestMemory, Trap } from "../memory.ts";
import { formatFloat } from "./format-float.ts";

export const MAX_OUTPUT_BYTES = 1 << 20;
/** C promises a call 127 arguments. A float at its full precision takes the longest. */
export const MAX_CONVERSIONS = 512;

const CONVERSION = /%([-+ #0]*)(\*|[1-9]\d*)?(?:\.(\*|\d*))?(hh|ll|[hljzt])?(.|$)/gs;

const BITS: Readonly<Record<string, number>> = { hh: 8, h: 16, ll: 64, j: 64 };
const RADIX: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, p: 16 };

/** Variadic arguments as clang packs them: each aligned to its own size. */
class Arguments {
  constructor(
    readonly memory: GuestMemory,
    private next: number,
  ) {}

  take(size: 4 | 8): DataView {
    const start = size === 8 ? Math.ceil(this.next / 8) * 8 : this.next;
    this.next = start + size;
    return this.memory.view(start, size);
  }

  int(): number {
    return this.take(4).getInt32(0, true);
  }
}

interface Conversion {
  readonly flags: string;
  readonly precision: number | undefined;
  readonly length: string;
  /** The conversion's letter, in lower case. */
  readonly letter: string;
}

/** Zeros pad between `prefix` and `body`, and only a field that has a prefix, even an empty one. */
interface Field {
  readonly prefix?: string;
  readonly body: string;
}

function signOf(negative: boolean, flags: string): string {
  return negative ? "-" : (["+", " "].find((sign) => flags.includes(sign)) ?? "");
}

function integer(args: Arguments, { flags, precision, length, letter }: Conversion): Field {
  const bits = BITS[length] ?? 32;
  const raw = bits === 64 ? args.take(8).getBigInt64(0, true) : BigInt(args.int());
  const signed = letter === "d" || letter === "i";
  const value = signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
  const digits = (value < 0n ? -value : value).toString(RADIX[letter]);
  let body = precision === 0 && value === 0n ? "" : digits.padStart(precision ?? 0, "0");
  const alternate = flags.includes("#");
  if (letter === "o" && alternate && !body.startsWith("0")) body = `0${body}`;
  const marked = letter === "p" || (letter === "x" && alternate && value !== 0n);
  const prefix = signed ? signOf(value < 0n, flags) : marked ? "0x" : "";
  return precision === undefined ? { prefix, body } : { body: prefix + body };
}

function float(args: Arguments, { flags, precision = 6, letter }: Conversion): Field {
  const value = args.take(8).getFloat64(0, true);
  const prefix = signOf(value < 0 || Object.is(value, -0), flags);
  if (!Number.isFinite(value)) return { body: prefix + (Number.isNaN(value) ? "nan" : "inf") };
  return { prefix, body: formatFloat(Math.abs(value), letter, precision, flags.includes("#")) };
}

function string(args: Arguments, { precision }: Conversion): Field {
  const at = args.int();
  const { memory } = args;
  const bytes =
    precision === undefined
      ? memory.cString(at)
      : beforeNul(memory.from(at).subarray(0, precision));
  limited(bytes.length);
  return { body: decodeLatin1(bytes) };
}

function fieldOf(args: Arguments, conversion: Conversion): Field {
  const { letter } = conversion;
  if (letter in RADIX) return integer(args, conversion);
  if (letter === "s") return string(args, conversion);
  if (letter === "c") return { body: String.fromCharCode(args.int() & 0xff) };
  return float(args, conversion);
}

function limited(bytes: number): number {
  if (bytes > MAX_OUTPUT_BYTES) throw new Trap("one printf call may format 1 MiB at most");
  return bytes;
}

/** C's `printf`. An unknown conversion, and `%n`, stand for themselves. */
export function format(memory: GuestMemory, template: Uint8Array, argsAt: number): Uint8Array {
  const args = new Arguments(memory, argsAt);
  const amount = (written: string) => (written === "*" ? args.int() : Number(written));
  let total = 0;
  const convert = ([whole, flags = "", ...rest]: RegExpExecArray): string => {
    const [widthText = "", precisionText, length = "", letter = ""] = rest;
    if (!/[diuoxXpcsfFeEgG]/.test(letter)) return letter === "%" ? "%" : whole;
    const asked = amount(widthText);
    const width = limited(Math.abs(asked));
    const places = precisionText === undefined ? -1 : amount(precisionText);
    const precision = places < 0 ? undefined : letter === "s" ? places : limited(places);
    const lower = letter.toLowerCase();
    const { prefix, body } = fieldOf(args, { flags, precision, length, letter: lower });

    let text = (prefix ?? "") + body;
    if (flags.includes("-") || asked < 0) text = text.padEnd(width);
    else if (prefix === undefined || !flags.includes("0")) text = text.padStart(width);
    else text = prefix + body.padStart(width - prefix.length, "0");
    total = limited(total + text.length);
    return letter === lower ? text : text.toUpperCase();
  };
  limited(template.length);
  const source = decodeLatin1(template);
  let [output, copied, conversions] = ["", 0, 0];
  // `replace` would find every match before it converted the first.
  for (const match of source.matchAll(CONVERSION)) {
    if (++conversions > MAX_CONVERSIONS) {
      throw new Trap(`one printf call may make ${MAX_CONVERSIONS} conversions at most`);
    }
    output += source.slice(copied, match.index) + convert(match);
    copied = match.index + match[0].length;
  }
  return encodeLatin1(output + source.slice(copied));
}
