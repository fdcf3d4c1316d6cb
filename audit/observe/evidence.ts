import type { Need } from "../../capabilities/grant.ts";
import type { AppReport, Report } from "../../runtime/report.ts";
import { groupBy } from "../../support/lists.ts";
import type { Profile } from "../profile.ts";
import type { Observation, ObservedValue } from "../types.ts";
import type { Passed, Testimony } from "./witness.ts";

export interface Run {
  /** One for each board. */
  readonly reports: readonly Report[];
  readonly testimony: Testimony;
  /** Why its scenario stopped short of its end. */
  readonly unmet?: string;
  /** Given for a run of the search. */
  readonly steps?: readonly string[];
}

type Counts = Observation["calls"];
type Outline = Omit<Observation, "values" | "reached">;

/** For each argument of each function: how many values are kept over all runs, and how many a report lists. */
const [MAX_KEPT, MAX_LISTED] = [4096, 64];

/** The first values of each argument. */
class Values {
  readonly all: Passed[] = [];
  isCut = false;
  private readonly keys = new Map<string, Set<string>>();

  add(key: string, passed: Passed, steps: Run["steps"]): void {
    const argument = `${passed.function} ${passed.kind}`;
    const keys = this.keys.get(argument) ?? new Set();
    if (keys.has(key)) return;
    if (keys.size === MAX_KEPT) this.isCut = true;
    else {
      this.keys.set(argument, keys.add(key));
      this.all.push({ ...passed, steps });
    }
  }
}

/** What all the runs of one app have shown. */
export class Evidence {
  readonly exercised = new Map<string, Need>();
  readonly named = new Values();
  /** What the baseline did not pass for the same steps. */
  readonly novel = new Values();
  private readonly entered = new Set<number>();
  private blocks: ReadonlySet<number> = new Set();
  private outline: Outline | undefined;

  constructor(private readonly profile: Profile) {}

  /** `baseline` is what the earlier version did for the same steps. */
  add({ reports, testimony, unmet, steps }: Run, baseline?: Testimony): void {
    const { name } = this.profile.app.manifest;
    const [first, ...others] = reports.flatMap((report) =>
      report.apps.filter(({ app }) => app === name).map((app) => outlineOf(app, report)),
    );
    if (!first) return;
    const run = { ...others.reduce((a, b) => joined(a, b, (x, y) => x + y), first), unmet };
    const runs = steps ? 1 + (this.outline?.runs ?? 0) : this.outline?.runs;
    this.outline = { ...(this.outline ? joined(this.outline, run, Math.max) : run), runs };
    for (const [key, passed] of testimony.passed) {
      if (passed.kind !== "data") this.named.add(key, passed, steps);
      if (baseline && !baseline.passed.has(key)) this.novel.add(key, passed, steps);
    }
    this.named.isCut ||= testimony.isCut;
    for (const each of testimony.exercised) this.exercised.set(each.join(), each);
    for (const each of testimony.entered) this.entered.add(each);
    if (testimony.blocks.size > 0) this.blocks = testimony.blocks;
  }

  /** Undefined if the app was never run. */
  observation(): Observation | undefined {
    const { outline, named, blocks, profile } = this;
    const all = named.all.flatMap(({ kind, ...rest }): ObservedValue | [] => {
      if (kind === "data") return [];
      const isListed = profile.analysis.constants.some(
        (use) =>
          use.kind === kind && use.function === rest.function && use.values.includes(rest.value),
      );
      return { kind, ...rest, isUnlisted: !isListed };
    });
    const values = [...groupBy(all, (each) => `${each.function} ${each.kind}`).values()].flatMap(
      (ofOne) =>
        ofOne.toSorted((a, b) => Number(b.isUnlisted) - Number(a.isUnlisted)).slice(0, MAX_LISTED),
    );
    const reached =
      [...this.entered].filter((each) => blocks.has(each)).length / (blocks.size || 1);
    const hasMoreValues = named.isCut || values.length < all.length || undefined;
    return outline && { ...outline, values, hasMoreValues, reached };
  }
}

/** Keeps the first run that went wrong, or else the first. */
function joined(a: Outline, b: Outline, join: (a: number, b: number) => number): Outline {
  const merge = (x: Counts, y: Counts): Counts =>
    Object.fromEntries(
      Object.keys({ ...x, ...y }).map((name) => [name, join(x[name] ?? 0, y[name] ?? 0)]),
    );
  return {
    ...(a.trap === undefined && a.unmet === undefined && b.trap !== undefined ? b : a),
    calls: merge(a.calls, b.calls),
    denied: merge(a.denied, b.denied),
    peakMemory: Math.max(a.peakMemory, b.peakMemory),
  };
}

function outlineOf(report: AppReport, { timeMs, warnings, warningCodes }: Report): Outline {
  const prefix = `${report.app}: `;
  const defects = warnings
    .filter((text, at) => warningCodes[at] === "firmware-defect" && text.startsWith(prefix))
    .map((text) => text.slice(prefix.length));
  const { outcome, calls, denied, memory, trap } = report;
  return {
    outcome,
    timeMs,
    calls,
    denied,
    peakMemory: memory.peak,
    trap: trap?.cause,
    ...(defects.length > 0 && { defects }),
  };
}
