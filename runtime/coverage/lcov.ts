/** The tracefile format of `geninfo(1)`, and the totals that its readers work out. */
import { printable } from "../../support/text.ts";
import type { FileCoverage } from "./file-coverage.ts";

export interface Ratio {
  readonly hit: number;
  readonly found: number;
}

export type Totals = Record<"lines" | "branches" | "functions", Ratio>;

function ratioOf(counts: readonly number[]): Ratio {
  return { hit: counts.filter((count) => count > 0).length, found: counts.length };
}

export function totalsOf(files: readonly FileCoverage[]): Totals {
  return {
    lines: ratioOf(files.flatMap(({ lines }) => [...lines.values()])),
    branches: ratioOf(files.flatMap(({ branches }) => [...branches.values()].flat(2))),
    functions: ratioOf(
      files.flatMap(({ functions }) => [...functions.values()].map(({ calls }) => calls)),
    ),
  };
}

export function byLine<Value>(values: ReadonlyMap<number, Value>): [number, Value][] {
  return [...values].sort(([a], [b]) => a - b);
}

export function formatLcov(files: readonly FileCoverage[]): string {
  return files
    .flatMap(recordOf)
    .map((line) => `${line}\n`)
    .join("");
}

function recordOf(file: FileCoverage): string[] {
  const { lines, branches, functions } = totalsOf([file]);
  // lcov 1 ends a name at its first comma.
  const named = [...file.functions].map(([name, entry]) => ({
    ...entry,
    name: printable(name).replaceAll(",", ";"),
  }));
  return [
    "TN:",
    `SF:${printable(file.path)}`,
    ...named.map(({ line, name }) => `FN:${line},${name}`),
    ...named.map(({ calls, name }) => `FNDA:${calls},${name}`),
    `FNF:${functions.found}`,
    `FNH:${functions.hit}`,
    ...byLine(file.branches).flatMap(([line, instructions]) =>
      instructions.flatMap((ways, block) =>
        ways.map(
          (count, way) => `BRDA:${line},${block},${way},${ways.some(Boolean) ? count : "-"}`,
        ),
      ),
    ),
    `BRF:${branches.found}`,
    `BRH:${branches.hit}`,
    ...byLine(file.lines).map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.found}`,
    `LH:${lines.hit}`,
    "end_of_record",
  ];
}
