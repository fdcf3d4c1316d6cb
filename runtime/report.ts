import type { Ending } from "../host-bindings/context.ts";
import type { AppEnd, EventOf, TrapReport } from "./events.ts";
import { APP_GAUGE, type AppMeterData } from "./threads/meters.ts";

/** The last three are for a whole run: a guest that would not stop, `--timeout`, and Ctrl-C. */
export type RunOutcome = Ending | "installed" | "running" | "hung" | "timeout" | "interrupted";

/** In bytes. */
export interface MemoryReport {
  /** Zero is unlimited. */
  readonly quota: number;
  /** Allocated while running, and not freed. */
  readonly used: number;
  readonly peak: number;
  /** The size of the module's linear memory. */
  readonly linear: number;
}

export interface AppReport {
  readonly app: string;
  readonly outcome: RunOutcome;
  /** What the entry function returned. */
  readonly exitValue?: number;
  readonly trap?: TrapReport;
  /** By function name. Denied calls count in both. */
  readonly calls: Readonly<Record<string, number>>;
  readonly denied: Readonly<Record<string, number>>;
  readonly memory: MemoryReport;
  /** How many files, timers, sockets and so on it has open. */
  readonly handles: number;
  /** Those it still had open when it ended, by kind. */
  readonly leaked?: Readonly<Record<string, number>>;
}

/** The first app's report, but with every app's calls, and the outcome of any that trapped. */
export interface Report extends AppReport {
  readonly version: 1;
  readonly timeMs: number;
  readonly frames: number;
  readonly apps: readonly AppReport[];
  readonly warnings: readonly string[];
}

interface Entry {
  readonly meter: AppMeterData;
  outcome: RunOutcome;
  end?: AppEnd;
}

/** Keeps what the kernel has said about each app, so that a report needs no living kernel. */
export class Ledger {
  private readonly entries = new Map<string, Entry>();

  add(meter: AppMeterData): void {
    this.entries.set(meter.app, { meter, outcome: "installed" });
  }

  note({ app, end }: EventOf<"app">): void {
    const entry = this.entries.get(app);
    if (entry) Object.assign(entry, { outcome: end?.ending ?? "running", end });
  }

  /** The kernel is gone, and with it any app that it could not stop. */
  abandon(outcome: RunOutcome): void {
    for (const entry of this.entries.values()) {
      if (entry.outcome === "running") entry.outcome = outcome;
    }
  }

  report(run: Pick<Report, "timeMs" | "frames" | "warnings">): Report {
    const apps = [...this.entries.values()].map(describe);
    const [first = NO_APP] = apps;
    const { outcome, trap } = apps.find((app) => app.trap) ?? first;
    const total = (field: "calls" | "denied"): Record<string, number> =>
      tally(apps.flatMap((app) => Object.entries(app[field])));
    return {
      version: 1,
      ...first,
      outcome,
      trap,
      ...run,
      calls: total("calls"),
      denied: total("denied"),
      apps,
    };
  }
}

const NO_APP: AppReport = {
  app: "",
  outcome: "stopped",
  calls: {},
  denied: {},
  memory: { quota: 0, used: 0, peak: 0, linear: 0 },
  handles: 0,
};

function describe({ meter, outcome, end }: Entry): AppReport {
  const gauge = (name: keyof typeof APP_GAUGE): number => meter.gauges[APP_GAUGE[name]] ?? 0;
  const byName = (counts: Float64Array): Record<string, number> =>
    tally(meter.names.map((name, position) => [name, counts[position] ?? 0]));
  return {
    app: meter.app,
    outcome,
    exitValue: end?.value,
    trap: end?.trap,
    calls: byName(meter.calls),
    denied: byName(meter.denied),
    memory: {
      quota: meter.quota,
      used: gauge("used"),
      peak: gauge("peak"),
      linear: gauge("linear"),
    },
    handles: gauge("handles"),
    leaked: end?.held,
  };
}

function tally(counts: readonly (readonly [string, number])[]): Record<string, number> {
  const totals = new Map<string, number>();
  for (const [name, count] of counts) {
    if (count > 0) totals.set(name, (totals.get(name) ?? 0) + count);
  }
  return Object.fromEntries(totals);
}
