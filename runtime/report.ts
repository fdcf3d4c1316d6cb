import type { ExitReason } from "../host-bindings/context.ts";
import type { WarningCode } from "../support/warnings.ts";
import type { AppExit, Leak, TrapReport } from "./events.ts";
import type { AppMeter } from "./task/meter.ts";
import { Usage, type UsageReport } from "./usage.ts";

/**
 * An app's state or how it ended. The last three are for a whole run: a hung guest, `--timeout`, and
 * Ctrl-C.
 */
export type RunOutcome = ExitReason | "installed" | "running" | "hung" | "timeout" | "interrupted";

/** An app's use of memory, in bytes. */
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
  /** WebAssembly instructions executed, over all the app's runs. */
  readonly instructions: number;
  /** Counts by function name. A denied call counts in both `calls` and `denied`. */
  readonly calls: Readonly<Record<string, number>>;
  readonly denied: Readonly<Record<string, number>>;
  readonly memory: MemoryReport;
  readonly usage: UsageReport;
  /** How many files, timers, sockets and so on the app has open. */
  readonly handles: number;
  /** The handles that the app still had open when it ended, by kind. */
  readonly leaked?: Readonly<Record<string, number>>;
  /** Under the sanitizer, the heap blocks that were unreachable when it ended. */
  readonly leaks?: readonly Leak[];
}

/** The first app's report, but with every app's calls and instructions, and the outcome of any that trapped. */
export interface Report extends AppReport {
  readonly version: 1;
  readonly timeMs: number;
  /** The part of `timeMs` that the board spent in light sleep, deep sleep or hibernation. */
  readonly asleepMs: number;
  readonly frames: number;
  /** The apps' work took app time. That is an estimate, within about a factor of two. */
  readonly deviceTime: boolean;
  readonly apps: readonly AppReport[];
  readonly warnings: readonly string[];
  /** The code of each of `warnings`, in the same order. */
  readonly warningCodes: readonly WarningCode[];
}

interface Entry {
  readonly meter: AppMeter;
  outcome: RunOutcome;
  end?: AppExit;
}

/** Keeps each app's meter and how it ended, for reports during a run and after it. */
export class ReportBuilder {
  private readonly entries = new Map<string, Entry>();

  add(meter: AppMeter): void {
    this.entries.set(meter.app, { meter, outcome: "installed" });
  }

  note({ app, end }: { app: string; end?: AppExit }): void {
    const entry = this.entries.get(app);
    if (entry) Object.assign(entry, { outcome: end?.ending ?? "running", end });
  }

  markHung(app: string): void {
    const entry = this.entries.get(app);
    if (entry) entry.outcome = "hung";
  }

  build(
    run: Pick<
      Report,
      "timeMs" | "asleepMs" | "frames" | "deviceTime" | "warnings" | "warningCodes"
    >,
  ): Report {
    const apps = [...this.entries.values()].map(describe);
    const [first = NO_APP] = apps;
    const { outcome, trap } = apps.find((app) => app.trap) ?? first;
    const total = (field: "calls" | "denied"): Record<string, number> =>
      tally(
        apps.flatMap((app) => Object.keys(app[field])),
        apps.flatMap((app) => Object.values(app[field])),
      );
    return {
      version: 1,
      ...first,
      outcome,
      trap,
      ...run,
      instructions: apps.reduce((sum, app) => sum + app.instructions, 0),
      calls: total("calls"),
      denied: total("denied"),
      apps,
    };
  }
}

const NO_APP: AppReport = {
  app: "",
  outcome: "stopped",
  instructions: 0,
  calls: {},
  denied: {},
  memory: { quota: 0, used: 0, peak: 0, linear: 0 },
  usage: new Usage().report(),
  handles: 0,
};

function describe({ meter, outcome, end }: Entry): AppReport {
  const { quota, used, peak, linear } = meter;
  const byName = (counts: Float64Array): Record<string, number> => tally(meter.importNames, counts);
  return {
    app: meter.app,
    outcome,
    exitValue: end?.value,
    trap: end?.trap,
    instructions: meter.instructions,
    calls: byName(meter.calls),
    denied: byName(meter.denied),
    memory: { quota, used, peak, linear },
    usage: meter.usage.report(),
    handles: meter.handles,
    leaked: end?.held,
    leaks: end?.leaks,
  };
}

/** Adds up the counts that have the same name, and leaves out those of zero. */
function tally(names: readonly string[], counts: ArrayLike<number>): Record<string, number> {
  const totals = new Map<string, number>();
  for (let at = 0; at < names.length; at++) {
    const name = names[at] as string;
    const count = counts[at] ?? 0;
    if (count > 0) totals.set(name, (totals.get(name) ?? 0) + count);
  }
  return Object.fromEntries(totals);
}
