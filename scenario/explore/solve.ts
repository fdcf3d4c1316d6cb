/** Guesses at the input that would make a comparison come out another way. */

import { isDeepStrictEqual } from "node:util";
import { pick } from "../../devices/draw.ts";
import type { Random } from "../../support/random.ts";
import type { Comparison, Operand } from "./comparison-log.ts";
import type { Sample } from "./corpus.ts";
import type { Steps } from "./results.ts";
import { inputsOf } from "./sequence.ts";
import { numbersIn } from "./step-values.ts";

/** The app had `seen`, which perhaps came from an input, and looked for `wanted`. */
export interface Aim {
  readonly seen: Operand;
  readonly wanted: Operand;
}

/** What a reading is commonly multiplied by, on its way to a comparison. */
const SCALES = [1, 1, 10, 100, 1000, 1000];
/** A sensor's reading goes through a 32-bit float, so more digits would only make a find hard to read. */
const DIGITS = 8;
const MOST_ADDED_BYTES = 4096;
const WIDTHS = [8, 4, 2, 1];

/** Returns an aim for each operand that could be the input. Some are off by one, to get past `<` and `>`. */
export function aimsOf(random: Random, { a, b, isSwitch }: Comparison): Aim[] {
  if (isSwitch) return [{ seen: a, wanted: random.below(Number(b)) }];
  const step = pick(random, [0, 0, 0, 0, 1, -1]) ?? 0;
  const beside = (value: Operand): Operand => {
    if (typeof value === "string") return value;
    return typeof value === "bigint" ? value + BigInt(step) : value + step;
  };
  const aims = [
    { seen: a, wanted: beside(b) },
    { seen: b, wanted: beside(a) },
  ];
  // Compilers put a constant second.
  return random.below(4) === 0 ? aims.reverse() : aims;
}

/** Takes the app to have scaled the number, or shifted it, or both. */
export function solveNumber(random: Random, value: number, aim: Aim): number | undefined {
  const [seen, wanted] = [Number(aim.seen), Number(aim.wanted)];
  const scale = pick(random, SCALES) ?? 1;
  const guess = pick(random, [
    (value * wanted) / seen,
    Math.round((value * wanted) / seen),
    value + (wanted - seen) / scale,
    // Part of the way, for a scale that is none of those, and for a reading that is rounded down.
    value + ((wanted - seen) * random.next()) / scale,
    wanted / scale,
  ]);
  return Number.isFinite(guess) ? Number(guess?.toPrecision(DIGITS)) : undefined;
}

/**
 * The secant method. If two runs set the same number just before the comparison, returns the first run with
 * the number at which a straight line through both makes the operands equal.
 */
export function interpolate(first: Sample, second: Sample): Steps | undefined {
  const [near, far] = [first, second].map(({ moves, comparison: { a, b, move } }) => {
    const [[at, input] = []] = inputsOf(moves.slice(0, move + 1));
    const [slot] = input === undefined ? [] : numbersIn(input);
    return slot && at !== undefined ? { at, slot, gap: Number(a) - Number(b) } : undefined;
  });
  if (!near || !far || !isDeepStrictEqual(near.slot.with(0), far.slot.with(0))) return undefined;
  const slope = (far.gap - near.gap) / (far.slot.value - near.slot.value);
  const value = Number((near.slot.value - near.gap / slope).toPrecision(DIGITS));
  const isNew = Number.isFinite(value) && value !== near.slot.value;
  return isNew ? first.moves.with(near.at, near.slot.with(value)) : undefined;
}

function integerOf(value: Operand): bigint | undefined {
  return typeof value === "bigint" || Number.isInteger(value) ? BigInt(value) : undefined;
}

function littleEndian(value: bigint, width: number): string {
  const byteAt = (_: unknown, at: number): number => Number((value >> BigInt(8 * at)) & 0xffn);
  return String.fromCharCode(...Array.from({ length: width }, byteAt));
}

function fits(value: bigint, width: number): boolean {
  return BigInt.asUintN(8 * width, value) === value || BigInt.asIntN(8 * width, value) === value;
}

/** Returns the ways in which both operands could be written in an input, the widest first. */
export function spellingsOf({ seen, wanted }: Aim): [seen: string, wanted: string][] {
  if (typeof seen === "string") return [[seen, `${wanted}`]];
  const decimal: [string, string] = [`${seen}`, `${wanted}`];
  const [from, to] = [integerOf(seen), integerOf(wanted)];
  if (from === undefined || to === undefined) return [decimal];
  const reversed = (text: string): string => [...text].reverse().join("");
  const binary = WIDTHS.filter((width) => fits(from, width) && fits(to, width)).flatMap(
    (width): [string, string][] => {
      const [before, after] = [littleEndian(from, width), littleEndian(to, width)];
      return [
        [before, after],
        [reversed(before), reversed(after)],
      ];
    },
  );
  return [...binary, decimal];
}

/** Puts what the app wanted where the bytes hold what it saw. Undefined if they nowhere do. */
export function replaceSeen(random: Random, bytes: string, aim: Aim): string | undefined {
  const found = spellingsOf(aim).flatMap(([seen, wanted]) => {
    // The app's buffer goes on in zeros after the input, or after its line.
    const sought = bytes.includes(seen) ? seen : seen.replace(/\0+$/, "");
    return sought !== "" && sought !== wanted && bytes.includes(sought) ? [{ sought, wanted }] : [];
  });
  const { sought, wanted } = pick(random, found) ?? {};
  if (sought === undefined) return undefined;
  const from = random.below(2) * random.below(bytes.length);
  const at = bytes.includes(sought, from) ? bytes.indexOf(sought, from) : bytes.indexOf(sought);
  return bytes.slice(0, at) + wanted + bytes.slice(at + sought.length);
}

/** For an app that changed the bytes before it compared them, looked past their end, or counted them. */
export function guessBytes(random: Random, bytes: string, aim: Aim): string {
  const [seen, wanted] = [integerOf(aim.seen), integerOf(aim.wanted)];
  const line = bytes.replace(/[\r\n]+$/, "");
  const ending = bytes.slice(line.length);
  const at = pick(random, [line.length, line.length, line.length - 1, random.below(line.length)]);
  const head = line.slice(0, at);
  const overwrite = (text: string): string =>
    head + text + line.slice(head.length + text.length) + ending;
  const spelled = pick(random, spellingsOf(aim).slice(-3))?.[1] ?? "";
  if (seen === undefined || wanted === undefined)
    return random.below(2) === 0 ? spelled + ending : overwrite(spelled);
  // Past the input's end the app's buffer holds zeros.
  const byte = BigInt(line.charCodeAt(head.length) || 0);
  const length = Math.max(0, line.length + Math.min(Number(wanted - seen), MOST_ADDED_BYTES));
  const ways = [
    () => overwrite(spelled),
    () => overwrite(littleEndian(byte ^ seen ^ wanted, 1)),
    () => overwrite(littleEndian(byte + wanted - seen, 1)),
    () => line.slice(0, length).padEnd(length, "a") + ending,
  ];
  return pick(random, ways)?.() ?? bytes;
}
