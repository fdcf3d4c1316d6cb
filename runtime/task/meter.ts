import type { Usage } from "../usage.ts";

/** What one installed app has used, over all its runs. Sizes are in bytes. */
export class AppMeter {
  /** Counts by the import's position. A denied call counts in both `calls` and `denied`. */
  readonly calls: Float64Array;
  readonly denied: Float64Array;
  /** How many of `calls` were allowed by the function's `needsInstead`. */
  readonly callsInstead: Float64Array;
  instructions = 0;
  used = 0;
  peak = 0;
  linear = 0;
  handles = 0;

  constructor(
    readonly app: string,
    readonly quota: number,
    readonly importNames: readonly string[],
    readonly usage: Usage,
  ) {
    this.calls = new Float64Array(importNames.length);
    this.callsInstead = new Float64Array(importNames.length);
    this.denied = new Float64Array(importNames.length);
  }
}
