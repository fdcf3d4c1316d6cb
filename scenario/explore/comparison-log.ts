import type { ProbedRun, Target } from "../../runtime/instrument.ts";
import { decodeLatin1 } from "../../support/bytes.ts";
import type { ComparisonImports } from "../../wasm/passes/comparisons.ts";

/** A string holds bytes, one to a character. */
export type Operand = number | bigint | string;

/** Two values that the app has compared. Either may be the one that came from an input. */
export interface Comparison {
  readonly a: Operand;
  readonly b: Operand;
  /** `a` chose among the cases of a switch, and `b` is how many there are. */
  readonly isSwitch: boolean;
  /** The index of the move during which the pair first came up. Negative before the first move. */
  readonly move: number;
}

/** The host functions that compare two buffers, and whether a NUL ends those. */
const COMPARERS: Readonly<Record<string, "text" | "bytes">> = {
  strcmp: "text",
  strncmp: "text",
  strncasecmp: "text",
  strstr: "text",
  memcmp: "bytes",
};

/** A site is muted for the rest of a run after this many distinct pairs, or this many reports. */
const MOST = { pairs: 48, reports: 1024 };
const MOST_BYTES = 64;

function kindOfImport({ imports }: Target, index: number): "text" | "bytes" | undefined {
  return COMPARERS[imports[index]?.binding?.host.name ?? ""];
}

export function comparersOf(target: Target): number[] {
  return [...target.imports.keys()].filter((index) => kindOfImport(target, index));
}

/** The distinct pairs that each site has compared in one run, in order. */
export class ComparisonLog {
  readonly sites = new Map<number, Comparison[]>();
  private readonly reports = new Map<number, number>();

  /** `moveNow` returns undefined in a run whose comparisons are not wanted. */
  constructor(private readonly moveNow: () => number | undefined) {}

  /** `idOf` makes an app's sites distinct from other apps'. */
  importsFor(target: Target, run: ProbedRun, idOf: (site: number) => number): ComparisonImports {
    return {
      showNumbers: (site, a, b) => !Number.isFinite(a - b) || this.add(idOf(site), a, b),
      showLongs: (site, a, b) => this.add(idOf(site), a, b),
      showSwitch: (site, index, cases) => this.add(idOf(site), index, cases, true),
      showBuffers: (site, index, a, b, size) => {
        const memory = new Uint8Array(run.linearMemory.buffer);
        const read = (address: number): string => {
          const start = address >>> 0;
          const bytes = memory.subarray(start, start + Math.min(size >>> 0, MOST_BYTES));
          const end = kindOfImport(target, index) === "text" ? bytes.indexOf(0) : -1;
          return decodeLatin1(end < 0 ? bytes : bytes.subarray(0, end));
        };
        return this.add(idOf(site), read(a), read(b));
      },
    };
  }

  private add(site: number, a: Operand, b: Operand, isSwitch = false): boolean {
    const move = this.moveNow();
    if (move === undefined) return false;
    const pairs = this.sites.get(site) ?? [];
    if (pairs.length === 0) this.sites.set(site, pairs);
    if (!pairs.some((pair) => pair.a === a && pair.b === b)) pairs.push({ a, b, isSwitch, move });
    const reports = (this.reports.get(site) ?? 0) + 1;
    this.reports.set(site, reports);
    return pairs.length < MOST.pairs && reports < MOST.reports;
  }
}

/** How far the operands are from equal: their difference, or how many of their bytes differ. */
export function distanceOf({ a, b }: Comparison): number {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b);
  if (typeof a === "bigint" && typeof b === "bigint") return Math.abs(Number(a - b));
  const [first, second] = [`${a}`, `${b}`];
  let differing = 0;
  for (let at = Math.max(first.length, second.length) - 1; at >= 0; at--)
    differing += Number(first[at] !== second[at]);
  return differing;
}

/** Below this an integer is taken to be one value, and not several packed together. */
const PACKED = 2 ** 16;

/** How many hex digits differ, where the operands may be packed values. Undefined otherwise. */
export function digitsApart({ a, b }: Comparison): number | undefined {
  if (typeof a === "bigint" && typeof b === "bigint") {
    const bits = a ^ b;
    return digitsSet(Number(BigInt.asIntN(32, bits))) + digitsSet(Number(bits >> 32n));
  }
  if (typeof a !== "number" || typeof b !== "number" || a !== (a | 0) || b !== (b | 0))
    return undefined;
  return Math.abs(b) < PACKED ? undefined : digitsSet(a ^ b);
}

function digitsSet(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest >>>= 4) count += Number((rest & 0xf) !== 0);
  return count;
}
