import type { Fitting, Instrument, Target } from "../instrument.ts";
import { withCounters } from "./counters.ts";
import { SourceCoverage } from "./source-coverage.ts";

interface Tally {
  readonly target: Target;
  readonly counts: Map<number, number>;
}

/** Counts what every app that it is fitted to runs, on any number of devices. */
export class Coverage implements Instrument {
  /** Scenarios share their apps, so each is mapped to its source once. */
  private readonly modules = new Map<Uint8Array, Map<string | undefined, Tally>>();

  fit(target: Target): Fitting {
    const fitting = withCounters(target, (counter, count) =>
      counts.set(counter, (counts.get(counter) ?? 0) + count),
    );
    const variants = this.modules.get(target.app.wasm) ?? new Map<string | undefined, Tally>();
    const tally: Tally = variants.get(fitting.pass?.key) ?? { target, counts: new Map() };
    const { counts } = tally;
    this.modules.set(target.app.wasm, variants.set(fitting.pass?.key, tally));
    return fitting;
  }

  bySource(): SourceCoverage {
    const sources = new SourceCoverage();
    for (const variants of this.modules.values()) {
      for (const { target, counts } of variants.values()) sources.add(target, counts);
    }
    return sources;
  }
}
