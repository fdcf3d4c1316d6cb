import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { coreOf } from "../../runtime/load/core.ts";
import { Random } from "../../support/random.ts";
import { type Duration, toMillis } from "../../support/units.ts";
import type { Origin } from "../format/origin.ts";
import { movesFor } from "./moves.ts";
import { ORACLES } from "./oracles.ts";
import { PowerCuts, WRITES_FLASH } from "./power-cuts.ts";
import { type Finding, Search } from "./search.ts";
import { Wraps } from "./wraps.ts";

const DEFAULT_BUDGET = "20s";
const MOST_MOVES = 60;
/**
 * Everyday faults are looked for first. The wraps follow after that many sequences or that share of the
 * search, and then one sequence in `every` is made again across a wrap.
 */
const WRAPS = { afterRuns: 30, afterShare: 0.25, every: 4 };

export interface ExploreOptions extends Omit<Origin, "apps"> {
  /** Stop after this many sequences, however long they take. The same seed then gives the same result. */
  readonly runs?: number;
  /** Stop after this much wall-clock time. Default 20 s. */
  readonly budget?: Duration;
  readonly onProgress?: (runs: number, share: number) => void;
}

export interface Coverage {
  readonly tried: number;
  /** Those that were due for a try, but that the search ended before or had no room for. */
  readonly skipped: number;
}

export interface Exploration {
  /** The sequences, and their app time. Trying one again with a cut or a wrap does not count. */
  readonly runs: number;
  readonly appTimeMs: number;
  /** Absent for an app that imports no way to write, and for one that reads no counter. */
  readonly powerCuts?: Coverage;
  readonly wraps?: Coverage;
  /** The gravest first. The search goes on past a denial or a loss, and stops at anything worse. */
  readonly findings: readonly Finding[];
}

/**
 * Looks for buttons, sensor values, device faults, power cuts and long uptimes that make an app trap,
 * hang, leak, lose data or be denied.
 */
export async function explore(app: string, options: ExploreOptions = {}): Promise<Exploration> {
  const timeSpent = timerFor(options);
  const search = new Search({ ...options, apps: [app] }, () => timeSpent() < 1);
  const [{ apps, hardware = DEFAULT_HARDWARE } = { apps: [] }] = (await search.prepare([])).boards;
  const imports = apps.flatMap((each) => coreOf(each).imports.map(({ name }) => name));
  const draw = movesFor(imports, hardware);
  const { seed = 1, runs: mostRuns = Number.POSITIVE_INFINITY } = options;
  const random = new Random(seed);
  const cuts = new PowerCuts(search, new Random(seed).fork("power cuts"));
  const writesFlash = imports.some((name) => WRITES_FLASH.test(name));
  const wraps = new Wraps(search, imports);
  let [runs, appTimeMs] = [0, 0];
  do {
    // Short sequences first: they are quick, and what they find is nearly shrunk already.
    const moves =
      runs === 0 ? [] : draw(random, 1 + random.below(Math.min(MOST_MOVES, 4 + 2 * runs)));
    const trial = await search.attempt(moves);
    appTimeMs += trial.report.timeMs;
    runs++;
    const share = Math.min(1, Math.max(runs / mostRuns, timeSpent()));
    options.onProgress?.(runs, share);
    await search.judge(trial, moves, ORACLES);
    if (runs > 1) await cuts.tryDuring(trial, moves);
    else if (writesFlash) await cuts.tryAlone();
    if (wraps.tried > 0) {
      if (runs % WRAPS.every === 0) await wraps.tryDuring(moves);
    } else if (runs >= WRAPS.afterRuns || share >= WRAPS.afterShare) await wraps.tryAlone();
  } while (runs < mostRuns && search.mayGoOn);
  const { findings } = search;
  return {
    runs,
    appTimeMs,
    powerCuts: writesFlash ? coverageOf(cuts) : undefined,
    wraps: wraps.tried + wraps.skipped > 0 ? coverageOf(wraps) : undefined,
    findings,
  };
}

function coverageOf({ tried, skipped }: Coverage): Coverage {
  return { tried, skipped };
}

/** Returns a function that tells what share of the search's wall-clock time is spent. */
function timerFor({ runs, budget }: ExploreOptions): () => number {
  const started = performance.now();
  const millis =
    budget === undefined && runs !== undefined
      ? Number.POSITIVE_INFINITY
      : toMillis(budget ?? DEFAULT_BUDGET);
  return () => (performance.now() - started) / millis;
}
