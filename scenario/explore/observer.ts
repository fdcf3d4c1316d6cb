import { failureOf } from "../../host-bindings/failures.ts";
import { withCounters } from "../../runtime/coverage/counters.ts";
import type { Device } from "../../runtime/device.ts";
import type { Fitting, Instrument, Target } from "../../runtime/instrument.ts";
import { type CallSiteImports, callSites } from "../../wasm/passes/call-sites.ts";
import { comparisons } from "../../wasm/passes/comparisons.ts";
import { type Comparison, ComparisonLog, comparersOf } from "./comparison-log.ts";
import type { ExploredCall } from "./results.ts";

const MOST_CALLS = 50_000;

/** The first call from one place of a host function that can fail. */
export interface FallibleCall {
  readonly name: string;
  /** Its number among the run's calls of that function, from 1. */
  readonly ordinal: number;
}

/** What one run has shown of the apps' code. Each key is an `AppIds` id. */
export interface Observation {
  /** By coverage counter. */
  readonly counts: ReadonlyMap<number, number>;
  readonly comparisons: ReadonlyMap<number, readonly Comparison[]>;
  readonly fallible: ReadonlyMap<number, FallibleCall>;
  /** The first `MOST_CALLS`, if the run was traced. */
  readonly calls: readonly ExploredCall[];
  readonly omittedCalls: number;
  /** The index of the move that the run ended in, or after. */
  readonly lastMove: number;
}

/** Where a sequence's moves lie among a run's steps. */
export interface Layout {
  /** The index of the first step that is the search's own. */
  readonly start: number;
  /** For each step, the index of the latest move by then, or -1. */
  readonly moveAt: readonly number[];
}

/** Gives the counters and sites of several apps distinct ids, which are the same in every job. */
export class AppIds {
  /** The apps that have been loaded, by their position in `files`. */
  readonly targets = new Map<number, Target>();

  constructor(readonly files: readonly string[]) {}

  /** Returns the function that makes an app's ids. */
  of(target: Target): (local: number) => number {
    const position = this.files.indexOf(target.app.file);
    this.targets.set(position, target);
    return (local) => local * this.files.length + position;
  }

  split(id: number): { position: number; local: number } {
    const { length } = this.files;
    return { position: id % length, local: Math.floor(id / length) };
  }
}

/** Watches one run. Without a layout it only counts coverage. */
export class Observer {
  /** The index of the step that is running. */
  step = 0;
  readonly instruments: readonly Instrument[];
  private readonly counts = new Map<number, number>();
  private readonly log = new ComparisonLog(() => this.layout?.moveAt[this.step]);
  private readonly fallible = new Map<number, FallibleCall>();
  private readonly ordinals = new Map<string, number>();
  private readonly calls: ExploredCall[] = [];
  private omittedCalls = 0;

  constructor(
    private readonly ids: AppIds,
    private readonly layout?: Layout,
  ) {
    // An app that another installs during the run is not among those explored.
    this.instruments = [this.fitCounters, this.fitComparisons, this.fitCallSites].map((fit) => ({
      fit: (target) =>
        ids.files.includes(target.app.file) ? fit.call(this, target) : { begin: () => ({}) },
    }));
  }

  get observation(): Observation {
    const { counts, log, fallible, calls, omittedCalls } = this;
    const lastMove = this.layout?.moveAt[this.step] ?? -1;
    return { counts, comparisons: log.sites, fallible, calls, omittedCalls, lastMove };
  }

  watchCalls(device: Device): void {
    device.on("call", ({ type: _, ...call }) => {
      if (this.calls.length < MOST_CALLS) this.calls.push({ ...call, step: this.step });
      else this.omittedCalls++;
    });
  }

  private fitCounters(target: Target): Fitting {
    const { counts } = this;
    const idOf = this.ids.of(target);
    return withCounters(target, (counter, count) => {
      const id = idOf(counter);
      counts.set(id, (counts.get(id) ?? 0) + count);
    });
  }

  private fitComparisons(target: Target): Fitting {
    const comparers = comparersOf(target);
    return {
      pass: { key: `comparisons ${comparers}`, pass: comparisons({ comparers }) },
      begin: (run) => ({ imports: this.log.importsFor(target, run, this.ids.of(target)) }),
    };
  }

  private fitCallSites(target: Target): Fitting {
    const { fallible, ordinals, layout } = this;
    const idOf = this.ids.of(target);
    const names = target.imports.map(
      ({ binding }) => binding && failureOf(binding.host) && binding.host.name,
    );
    const watched = [...names.keys()].filter((index) => names[index]);
    const showCall: CallSiteImports["showCall"] = (site, index) => {
      if (!layout || this.step < layout.start) return;
      const name = names[index] ?? "";
      const ordinal = (ordinals.get(name) ?? 0) + 1;
      ordinals.set(name, ordinal);
      if (!fallible.has(idOf(site))) fallible.set(idOf(site), { name, ordinal });
    };
    return {
      pass: { key: `call sites ${watched}`, pass: callSites(watched) },
      begin: () => ({ imports: { showCall } }),
    };
  }
}
