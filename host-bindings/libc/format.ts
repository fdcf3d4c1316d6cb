import { decodeLatin1, encodeLatin1 } from "../../support/bytes.ts";
import type { CallingApp } from "../context.ts";
import { beforeNul, type GuestMemory, Trap } from "../memory.ts";
import { formatFloat } from "./format-float.ts";

export const MAX_OUTPUT_BYTES = 1 << 20;
/** C promises a call 127 arguments. A float at its full precision takes the longest. */
export const MAX_CONVERSIONS = 512;

const CONVERSION = /%([-+ #0]*)(\*|[1-9]\d*)?(?:\.(\*|\d*))?(hh|ll|[hljzt])?(.|$)/gs;

/** How far a string is read past its precision, to learn how much padding WAMR has room for. */
const MAX_MEASURED_BYTES = 4096;

const BITS: Readonly<Record<string, number>> = { hh: 8, h: 16, ll: 64, j: 64 };
const RADIX: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, p: 16 };

type Formatting = Pick<CallingApp, "memory" | "hitsDefect">;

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
  /** For a string, its length before any precision cut it, as far as that was read. */
  readonly whole?: number;
}

function signOf(negative: boolean, flags: string): string {
  return negative ? "-" : (["+", " "].find((sign) => flags.includes(sign)) ?? "");
}

function integer(args: Arguments, { flags, precision, length, letter }: Conversion): Field {
  const bits = BITS[length] ?? 32;
  const raw = bits === 64 ? args.take(8).getBigInt64(0, true) : BigInt(args.int());
  const signed = letter === "d" || letter === "i";
  const value = signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
  if (letter === "p" && value === 0n) return { body: "(nil)" };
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
  const whole =
    precision === undefined
      ? memory.cString(at)
      : beforeNul(memory.from(at).subarray(0, Math.max(precision, MAX_MEASURED_BYTES)));
  const bytes = whole.subarray(0, precision);
  limited(bytes.length);
  if (precision !== undefined) memory.touch(at, bytes.length);
  return { body: decodeLatin1(bytes), whole: whole.length };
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

/** WAMR formats each field into a buffer of this many bytes and a NUL, beyond a string's own length. */
const WAMR_FIELD_BYTES = 63;

/** The parts of one conversion, as `CONVERSION` finds them. */
type Parts = readonly (string | undefined)[];

function padded(
  args: Arguments,
  [, flags = "", widthText = "", ...rest]: Parts,
): { text: string; room: number } {
  const [precisionText, length = "", letter = ""] = rest;
  const amount = (written: string) => (written === "*" ? args.int() : Number(written));
  const asked = amount(widthText);
  const width = limited(Math.abs(asked));
  const places = precisionText === undefined ? -1 : amount(precisionText);
  const precision = places < 0 ? undefined : letter === "s" ? places : limited(places);
  const lower = letter.toLowerCase();
  const { prefix, body, whole = 0 } = fieldOf(args, { flags, precision, length, letter: lower });

  let text = (prefix ?? "") + body;
  if (flags.includes("-") || asked < 0) text = text.padEnd(width);
  else if (prefix === undefined || !flags.includes("0")) text = text.padStart(width);
  else text = prefix + body.padStart(width - prefix.length, "0");
  return { text: letter === lower ? text : text.toUpperCase(), room: whole + WAMR_FIELD_BYTES };
}

function convert(app: Formatting, args: Arguments, parts: Parts): string {
  const [whole = "", , , , , letter = ""] = parts;
  if (letter === "%") return "%";
  if (!/[diuoxXpcsfFeEgG]/.test(letter)) {
    const inWamr = letter === "" || letter === "n" ? "" : `%${letter}`;
    return inWamr !== whole && app.hitsDefect("printf-drops") ? inWamr : whole;
  }
  const { text, room } = padded(args, parts);
  const field =
    text.length > room && app.hitsDefect("printf-cuts-field") ? text.slice(0, room) : text;
  const nul = letter === "c" ? field.indexOf("\0") : -1;
  return nul >= 0 && app.hitsDefect("printf-drops") ? field.slice(0, nul) : field;
}

/** C's `printf`, but for the firmware's defects. An unknown conversion, and `%n`, stand for themselves. */
export function format(app: Formatting, template: Uint8Array, argsAt: number): Uint8Array {
  const args = new Arguments(app.memory, argsAt);
  limited(template.length);
  const source = decodeLatin1(template);
  let [output, copied, converted] = ["", 0, 0];
  for (let conversions = 1; ; conversions++) {
    CONVERSION.lastIndex = copied;
    const match = CONVERSION.exec(source);
    if (!match) return encodeLatin1(output + source.slice(copied));
    if (conversions > MAX_CONVERSIONS) {
      throw new Trap(`one printf call may make ${MAX_CONVERSIONS} conversions at most`);
    }
    // To WAMR a star is an unknown conversion, and what follows it is plain text.
    const star = match[0].indexOf("*");
    const endsAtStar = star >= 0 && app.hitsDefect("printf-star");
    const text = endsAtStar ? "%*" : convert(app, args, match);
    converted = limited(converted + text.length);
    output += source.slice(copied, match.index) + text;
    copied = match.index + (endsAtStar ? star + 1 : match[0].length);
  }
}
