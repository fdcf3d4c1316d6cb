/** What `akira test --coverage` writes and prints. */

import { dirname, resolve } from "node:path";
import { writeFileAtomic } from "../../node/files.ts";
import { isFile } from "../../project/paths.ts";
import type { Coverage } from "../../runtime/coverage/coverage.ts";
import type { FileCoverage } from "../../runtime/coverage/file-coverage.ts";
import { byLine, formatLcov, type Ratio, totalsOf } from "../../runtime/coverage/lcov.ts";
import { NOT_THE_AUTHORS } from "../../runtime/load/source-path.ts";
import { seenFrom } from "../../scenario/format/paths.ts";
import { counted, printable } from "../../support/text.ts";
import { fail, note, print } from "../terminal.ts";
import { formatTable } from "./table.ts";

export interface CoverageFlags {
  /** The LCOV file to write. */
  readonly coverage?: string;
  /** In percent. */
  readonly minCoverage?: number;
}

const MOST_SHOWN = 8;

/** Returns whether the coverage is at least the minimum. `apps` are the modules' paths. */
export function reportCoverage(
  coverage: Coverage,
  apps: readonly string[],
  flags: CoverageFlags,
): boolean {
  const files = sourcesOf([...coverage.bySource().files.values()], apps);
  if (flags.coverage !== undefined) writeFileAtomic(flags.coverage, formatLcov(files));
  printCoverage(files);
  const { lines } = totalsOf(files);
  const { minCoverage = 0 } = flags;
  if (minCoverage === 0 || (lines.found > 0 && 100 * lines.hit >= minCoverage * lines.found))
    return true;
  fail(
    `Coverage is ${percent(lines)}, below the minimum of ${minCoverage}%`,
    "Add scenarios for what has not run.",
  );
  return false;
}

export function printCoverage(files: readonly FileCoverage[]): void {
  const rows = [
    ...files.map((file) => rowOf(file.path, [file])),
    ...(files.length > 1 ? [rowOf("All", files)] : []),
  ];
  print(
    `\n${formatTable([["Coverage", "Lines", "Branches", "Functions", "Not run"], ...rows], [1, 2, 3])}`,
  );
  printUntriedFailures(files);
}

/** Paths are from the current folder, so that shards on several machines agree. */
export function sourcesOf(files: readonly FileCoverage[], apps: readonly string[]): FileCoverage[] {
  const all = files.filter(({ path }) => !NOT_THE_AUTHORS.test(path));
  const folders = [".", ...new Set(apps.map(dirname))];
  const located = all.flatMap((file) => {
    const path = folders.map((folder) => resolve(folder, file.path)).find(isFile);
    return path === undefined ? [] : { ...file, path: seenFrom(".")(path) };
  });
  const missing = all.length - located.length;
  const keepsAll = !located.some(({ hasLines }) => hasLines);
  if (missing > 0 && !keepsAll)
    note(`Left out of the coverage: ${counted(missing, "source file")} that cannot be found here.`);
  return (missing > 0 && keepsAll ? all : located).sort((a, b) => (a.path < b.path ? -1 : 1));
}

function rowOf(name: string, files: readonly FileCoverage[]): string[] {
  const { lines, branches, functions } = totalsOf(files);
  const [only, other] = files;
  const hasLines = files.some((file) => file.hasLines);
  const cell = (ratio: Ratio): string =>
    ratio.found > 0 ? `${percent(ratio)} of ${ratio.found}` : "";
  return [
    printable(name),
    hasLines ? cell(lines) : "",
    cell(branches),
    cell(functions),
    only && !other ? firstFew(notRun(only)) : "",
  ];
}

/** Rounded down, so that 100% means all. */
function percent({ hit, found }: Ratio): string {
  return `${found > 0 ? Math.floor((1000 * hit) / found) / 10 : 0}%`;
}

/** Ranges of lines, or else functions. */
function notRun({ hasLines, lines, functions }: FileCoverage): string[] {
  if (!hasLines)
    return [...functions].flatMap(([name, { calls }]) => (calls > 0 ? [] : printable(name)));
  const ranges: [first: number, last: number][] = [];
  let open: [number, number] | undefined;
  for (const [line, count] of byLine(lines)) {
    if (count > 0) open = undefined;
    else if (open) open[1] = line;
    else {
      open = [line, line];
      ranges.push(open);
    }
  }
  return ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}

function firstFew(items: readonly string[]): string {
  const rest = items.length - MOST_SHOWN;
  return [...items.slice(0, MOST_SHOWN), ...(rest > 0 ? [`and ${rest} more`] : [])].join(", ");
}

function printUntriedFailures(files: readonly FileCoverage[]): void {
  const places = new Map<string, string[]>();
  for (const { path, hasLines, failures, functions } of files) {
    const names = new Map([...functions].map(([name, { line }]) => [line, name]));
    for (const [line, calls] of byLine(failures)) {
      const place = printable(hasLines ? `${path}:${line}` : `${names.get(line)} in ${path}`);
      for (const [name, count] of calls)
        if (count === 0) places.set(name, [...(places.get(name) ?? []), place]);
    }
  }
  if (places.size === 0) return;
  const rows = [...places].map(([name, where]) => [`  ${name}`, firstFew(where)]);
  print(`\nNo scenario has made these calls fail:\n${formatTable(rows)}`);
  print(`Make one fail with a step such as: fault: { call: { ${[...places.keys()][0]}: true } }`);
}
