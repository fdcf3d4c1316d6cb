import type { CallRecord } from "../events.ts";
import type { ResolvedImport } from "../load/link.ts";
import type { CallEntry, CallHistory } from "./history.ts";

/** Formatting a call costs more than making it, so a page is small. */
const MAX_CALLS = 64;

export interface TracePage {
  readonly calls: readonly CallRecord[];
  /** How many calls passed the filter after `calls` was full. */
  readonly skipped: number;
}

type Test = (entry: CallEntry) => boolean;

/** Keeps the calls that pass a filter, however many others push them out of the history. */
export class TraceFilter {
  private filter?: { readonly text: string; readonly passes: Test };
  private seen = 0;
  private calls: CallRecord[] = [];
  private skipped = 0;

  constructor(private readonly history: CallHistory) {}

  take(filter: string): TracePage {
    if (filter !== this.filter?.text) {
      this.stop();
      this.filter = { text: filter, passes: parseFilter(filter) };
      this.history.onLap = () => this.collect();
    }
    this.collect();
    const { calls, skipped } = this;
    this.calls = [];
    this.skipped = 0;
    return { calls, skipped };
  }

  stop(): void {
    this.history.onLap = undefined;
    this.filter = undefined;
    this.calls = [];
    this.seen = this.skipped = 0;
  }

  private collect(): void {
    this.history.since(this.seen, (entry) => {
      if (!this.filter?.passes(entry)) return;
      if (this.calls.length < MAX_CALLS) this.calls.push(entry.describe());
      else this.skipped++;
    });
    this.seen = this.history.count;
  }
}

/**
 * Parses a filter. A word keeps functions whose names hold it, `-word` drops them, and `denied`
 * keeps refusals.
 */
function parseFilter(text: string): Test {
  const words = text.toLowerCase().split(/[\s,]+/);
  const onlyDenied = words.includes("denied");
  const wanted = words.filter((word) => word && word !== "denied" && !word.startsWith("-"));
  const unwanted = words.filter((word) => /^-./.test(word)).map((word) => word.slice(1));
  const verdicts = new WeakMap<ResolvedImport, boolean>();
  return ({ resolved, denied }) => {
    if (!resolved || (onlyDenied && !denied)) return false;
    let passes = verdicts.get(resolved);
    if (passes === undefined) {
      const isIn = (word: string): boolean => resolved.name.includes(word);
      passes = (wanted.length === 0 || wanted.some(isIn)) && !unwanted.some(isIn);
      verdicts.set(resolved, passes);
    }
    return passes;
  };
}
