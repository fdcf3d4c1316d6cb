/** What each of the `coverage` pass's counters counts. Offsets are in the original module. */
import { decodeUtf8, encodeUtf8 } from "../../support/bytes.ts";
import type { CustomSection } from "../module.ts";

const SECTION_NAME = "akira.coverage";

export interface CoverageMap {
  counters: number;
  /** Each function's index, and the counter of its calls. */
  readonly functions: [index: number, counter: number][];
  /** Instructions that run each time that the counter does. */
  readonly spans: [start: number, end: number, counter: number][];
  /** A `br_if` or an `if`: the counter of the times that it was reached, and that it went on to the next instruction. */
  readonly forks: [offset: number, reached: number, wentOn: number][];
  /** A `br_table`, with a counter for each distinct target. */
  readonly switches: [offset: number, counters: number[]][];
  /** A call of an import that can fail, with the counter of its failures. */
  readonly failures: [offset: number, importIndex: number, counter: number][];
}

export function sectionOf(map: CoverageMap): CustomSection {
  return { name: SECTION_NAME, content: encodeUtf8(JSON.stringify(map)) };
}

export function coverageMapOf(guest: WebAssembly.Module): CoverageMap {
  const [section] = WebAssembly.Module.customSections(guest, SECTION_NAME);
  return JSON.parse(decodeUtf8(new Uint8Array(section as ArrayBuffer)));
}
