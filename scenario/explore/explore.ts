import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { coreOf } from "../../runtime/load/core.ts";
import type { Report } from "../../runtime/report.ts";
import { AkiraError } from "../../support/errors.ts";
import { Random } from "../../support/random.ts";
import { type Duration, toMillis } from "../../support/units.ts";
import { launchKeys, type Origin } from "../format/origin.ts";
import { seenFrom } from "../format/paths.ts";
import { prepareScenario } from "../format/prepare.ts";
import type { Scenario } from "../format/scenario.ts";
import type { BoardCache, Source } from "../format/source.ts";
import { formatScenario, type WrittenStep } from "../format/write.ts";
import { perform } from "../perform.ts";
import { movesFor } from "./moves.ts";
import { type FindingKind, ORACLES, type Play, type Trial, type Verdict } from "./oracles.ts";
import { shrink } from "./shrink.ts";

const DEFAULT_BUDGET = "20s";
/** The time limit on shrinking. Trying a smaller scenario is quick, except where each one hangs. */
const SHRINK_MILLIS = 30_000;
const MOST_MOVES = 60;

/** How long the app has to start, and to react to the last move. */
const LEAD_IN = { wait: "1s" };
const LEAD_OUT = { wait: "2s" };
const LIMITS = { offline: true, "hang-after": "1s" };

export interface ExploreOptions extends Omit<Origin, "apps"> {
  /** Stop after this many sequences, however long they take. The same seed then gives the same result. */
  readonly runs?: number;
  /** Stop after this much wall-clock time. Default 20 s. */
  readonly budget?: Duration;
  readonly onProgress?: (runs: number, share: number) => void;
}

export interface Finding {
  readonly kind: FindingKind;
  readonly summary: string;
  /** Returns the text of the smallest scenario that shows the fault, for a file in that folder. */
  scenario(folder: string): string;
}

export interface Exploration {
  readonly runs: number;
  readonly appTimeMs: number;
  /** The gravest first. The search goes on past a denial, and stops at anything worse. */
  readonly findings: readonly Finding[];
}

/** Looks for buttons, sensor values and device faults that make an app trap, hang, leak or be denied. */
export async function explore(app: string, options: ExploreOptions = {}): Promise<Exploration> {
  const origin = { ...options, apps: [app] };
  const prepare = preparer(origin);
  const play: Play = async (steps) => perform(await prepare(steps));
  const [{ apps, hardware = DEFAULT_HARDWARE } = { apps: [] }] = (await prepare([])).boards;
  const imports = apps.flatMap((each) => coreOf(each).imports.map(({ name }) => name));
  const draw = movesFor(imports, hardware);
  const random = new Random(options.seed ?? 1);
  const progress = progressOf(options);
  const findings: Finding[] = [];
  let [runs, appTimeMs] = [0, 0];
  let calm: Report | undefined;
  const attempt = async (moves: readonly WrittenStep[]): Promise<Trial> => {
    const steps = [LEAD_IN, ...moves, LEAD_OUT];
    const report = (await play(steps)).reports[0] as Report;
    calm ??= report;
    return { steps, report, calm, play };
  };
  do {
    // Short sequences first: they are quick, and what they find is nearly shrunk already.
    const moves =
      runs === 0 ? [] : draw(random, 1 + random.below(Math.min(MOST_MOVES, 4 + 2 * runs)));
    const trial = await attempt(moves);
    appTimeMs += trial.report.timeMs;
    runs++;
    options.onProgress?.(runs, progress(runs));
    const verdict = await judge(trial, moves, attempt, findings);
    if (verdict) findings.unshift(findingOf(verdict, origin));
  } while (progress(runs) < 1 && findings.every(({ kind }) => kind === "denial"));
  return { runs, appTimeMs, findings };
}

/** Returns a function that tells how much of the search is done, from 0 to 1. */
function progressOf({ runs, budget }: ExploreOptions): (done: number) => number {
  const started = performance.now();
  const millis =
    budget === undefined && runs !== undefined
      ? Number.POSITIVE_INFINITY
      : toMillis(budget ?? DEFAULT_BUDGET);
  return (done) =>
    Math.min(
      1,
      Math.max(done / (runs ?? Number.POSITIVE_INFINITY), (performance.now() - started) / millis),
    );
}

function preparer(origin: Origin): (steps: readonly WrittenStep[]) => Promise<Scenario> {
  const boardCache: BoardCache = new Map();
  const keys = JSON.parse(JSON.stringify({ ...launchKeys(origin, seenFrom(".")), ...LIMITS }));
  const refuse: Source["refuse"] = ([fault]) => {
    throw new AkiraError(fault?.message ?? "", fault?.remedy);
  };
  const source = {
    file: "explore",
    name: "explore",
    folder: ".",
    boardCache,
    overrides: {},
    lineOf: () => 0,
    refuse,
  };
  return (steps) => prepareScenario({ ...keys, steps }, { ...source, warnings: [] });
}

/** Returns the first new fault that the trial shows, with as few moves as still show it. */
async function judge(
  trial: Trial,
  moves: readonly WrittenStep[],
  attempt: (moves: readonly WrittenStep[]) => Promise<Trial>,
  known: readonly Finding[],
): Promise<Verdict | undefined> {
  for (const oracle of ORACLES) {
    let best = await oracle(trial);
    const summary = best?.summary;
    if (!best || known.some((finding) => finding.summary === summary)) continue;
    const deadline = performance.now() + SHRINK_MILLIS;
    const stillFails = async (fewer: readonly WrittenStep[]): Promise<boolean> => {
      const verdict = await oracle(await attempt(fewer));
      if (verdict?.summary === summary) best = verdict;
      return verdict?.summary === summary;
    };
    await shrink(moves, stillFails, () => performance.now() < deadline);
    return best;
  }
  return undefined;
}

function findingOf({ kind, summary, steps }: Verdict, origin: Origin): Finding {
  const limits = kind === "hang" ? LIMITS : { offline: true };
  const comment = "Found by akira explore. It fails until the app is mended.";
  return {
    kind,
    summary,
    scenario: (folder) =>
      formatScenario(
        { name: summary, ...launchKeys(origin, seenFrom(folder)), ...limits, steps },
        comment,
      ),
  };
}
