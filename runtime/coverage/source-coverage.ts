/** From a module's counters to its source's lines, branches and functions. */

import type { LineRange } from "../../wasm/dwarf/line-table.ts";
import { functionPositionAt } from "../../wasm/module.ts";
import type { CoverageMap } from "../../wasm/passes/coverage-map.ts";
import type { Target } from "../instrument.ts";
import { sourcePathOf } from "../load/source-path.ts";
import { mapOf } from "./counters.ts";
import type { FileCoverage } from "./file-coverage.ts";

type Counts = ReadonlyMap<number, number>;

/** Several builds of one source add up, line by line. */
export class SourceCoverage {
  readonly files = new Map<string, FileCoverage>();

  add(target: Target, counts: Counts): void {
    const map = mapOf(target);
    const countOf = (counter: number): number => counts.get(counter) ?? 0;
    const placeOf = this.placesIn(target);
    const { imports, core } = target;
    for (const [index, counter] of map.functions) {
      const { offset = 0, body } = core.module.functions[index - imports.length] ?? {};
      const place = placeOf(offset, offset + (body?.length ?? 0));
      if (!place) continue;
      const name = target.frames.nameOf(index);
      const entry = place.file.functions.get(name) ?? { line: place.line, calls: 0 };
      entry.calls += countOf(counter);
      place.file.functions.set(name, entry);
      if (!place.file.hasLines) addTo(place.file.lines, place.line, countOf(counter));
    }
    for (const [offset, index, counter] of map.failures) {
      const place = placeOf(offset);
      if (!place) continue;
      const calls = place.file.failures.get(place.line) ?? new Map<string, number>();
      addTo(calls, imports[index]?.name ?? "", countOf(counter));
      place.file.failures.set(place.line, calls);
    }
    this.addLines(target, map, countOf);
    this.addBranches(target, map, countOf);
  }

  /** Returns a function that finds the first line of some code. */
  private placesIn(
    target: Target,
  ): (start: number, end?: number) => { file: FileCoverage; line: number } | undefined {
    const { app, core } = target;
    const { lines } = target.frames;
    return (start, end = start + 1) => {
      if (lines.isEmpty) {
        const line = 1 + functionPositionAt(core.module, start);
        return { file: this.fileAt(app.file, false), line };
      }
      const range = lines.within(start, end).find(({ line }) => line > 0);
      return range && { file: this.fileOf(target, range), line: range.line };
    };
  }

  /** A line has run as often as the most of its instructions. */
  private addLines(
    target: Target,
    { spans }: CoverageMap,
    countOf: (counter: number) => number,
  ): void {
    const most = new Map<FileCoverage, Map<number, number>>();
    for (const [start, end, counter] of spans) {
      for (const range of target.frames.lines.within(start, end).filter(({ line }) => line > 0)) {
        const file = this.fileOf(target, range);
        const lines = most.get(file) ?? new Map<number, number>();
        most.set(
          file,
          lines.set(range.line, Math.max(lines.get(range.line) ?? 0, countOf(counter))),
        );
      }
    }
    for (const [file, lines] of most)
      for (const [line, count] of lines) addTo(file.lines, line, count);
  }

  private addBranches(
    target: Target,
    { forks, switches }: CoverageMap,
    countOf: (counter: number) => number,
  ): void {
    const all = [
      ...forks.map(([offset, reached, wentOn]) => ({
        offset,
        ways: [countOf(wentOn), countOf(reached) - countOf(wentOn)],
      })),
      ...switches.map(([offset, counters]) => ({ offset, ways: counters.map(countOf) })),
    ];
    const seen = new Map<number[][], number>();
    for (const { offset, ways } of all.sort((a, b) => a.offset - b.offset)) {
      const [range] = target.frames.lines.within(offset, offset + 1);
      if (!range || range.line === 0) continue;
      const { branches } = this.fileOf(target, range);
      const onLine = branches.get(range.line) ?? [];
      const position = seen.get(onLine) ?? 0;
      onLine[position] = ways.map((count, way) => count + (onLine[position]?.[way] ?? 0));
      seen.set(onLine, position + 1);
      branches.set(range.line, onLine);
    }
  }

  private fileOf({ app }: Target, { file }: LineRange): FileCoverage {
    return this.fileAt(sourcePathOf(app, file), true);
  }

  private fileAt(path: string, hasLines: boolean): FileCoverage {
    const file = this.files.get(path) ?? {
      path,
      hasLines,
      lines: new Map(),
      functions: new Map(),
      branches: new Map(),
      failures: new Map(),
    };
    this.files.set(path, file);
    return file;
  }
}

function addTo<Key>(counts: Map<Key, number>, key: Key, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}
