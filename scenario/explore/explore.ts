import type { FileCoverage } from "../../runtime/coverage/file-coverage.ts";
import type { Ratio } from "../../runtime/coverage/lcov.ts";
import { AkiraError } from "../../support/errors.ts";
import { Random } from "../../support/random.ts";
import { type Duration, toMillis } from "../../support/units.ts";
import type { Origin } from "../format/origin.ts";
import type { Scenario } from "../format/scenario.ts";
import { formatScenario } from "../format/write.ts";
import { CorpusFolder } from "./corpus-folder.ts";
import { Guide } from "./guide.ts";
import { Jobs } from "./jobs.ts";
import { ONE_PASS_ORACLES, ORACLES } from "./oracles.ts";
import { Player, type Rig } from "./player.ts";
import { PowerCuts, WRITES_FLASH } from "./power-cuts.ts";
import type { ExploredCall, Finding, Steps } from "./results.ts";
import { Search } from "./search.ts";
import { Start } from "./start.ts";
import type { Trial } from "./trial.ts";
import { Wraps } from "./wraps.ts";

const DEFAULT_BUDGET = "20s";
/**
 * Each sequence is chosen knowing the results of all but the last this many, however many jobs there are. So
 * jobs cannot change the result, and no more than this many can be busy.
 */
export const MOST_JOBS = 16;
/** The checks that take further runs are made of each sequence that reaches new code, and of one in this many. */
const THOROUGH_EVERY = 16;
/**
 * Everyday faults are looked for first. The wraps follow after that many sequences or that share of the
 * search, and then each sequence that is checked thoroughly is made again across a wrap.
 */
const WRAPS = { afterRuns: 30, afterShare: 0.25 };

export interface ExploreOptions extends Omit<Origin, "apps"> {
  /** Stop after this many sequences, however long they take. The same seed then gives the same result. */
  readonly runs?: number;
  /** Stop after this much wall-clock time. Default 20 s. */
  readonly budget?: Duration;
  /** A folder of scenarios to begin with, and to keep the best sequences in. */
  readonly corpus?: string;
  /** How many threads play the sequences, up to 16. Default 1. */
  readonly jobs?: number;
  /** Go on after a find of any kind. */
  readonly keepGoing?: boolean;
  /** @internal Look for no fault, and only reach what code it can, for this to see. It needs one job. */
  readonly onlooker?: Onlooker;
  /** Ends the search early, as if its time were up. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (runs: number, share: number, edges: Ratio) => void;
  /** Called for each sequence, in order. The runs are then traced, which slows them. */
  readonly onRun?: (run: ExploredRun) => void;
}

/** @internal */
export interface Onlooker extends Rig {
  /** Called after each run, and before the next. `prepare` returns the scenario that was played. */
  onTrial(trial: Trial, prepare: () => Promise<Scenario>): Promise<void>;
}

export interface ExploredRun {
  /** As a scenario holds them. */
  readonly steps: Steps;
  /** In order, up to 50,000. The steps up to and including a call's `step` lead to it. */
  readonly calls: readonly ExploredCall[];
  readonly omittedCalls: number;
  /** Returns the text of a scenario with the steps up to and including that one, for a file in that folder. */
  scenario(folder: string, lastStep?: number): string;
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
  /** The stretches of straight code, and the failures of host calls, that any run has reached. */
  readonly edges: Ratio;
  /** The same by source file, or by module where there is no debug information. */
  readonly reached: readonly FileCoverage[];
  /** The modules that were explored. */
  readonly apps: readonly string[];
  /** How many sequences the search has kept. */
  readonly kept: number;
}

/**
 * Looks for inputs, failures of host calls, power cuts and long uptimes that make apps trap, hang, leak, lose
 * data or be denied. It takes an app, several that share a board, or a scenario to start from.
 */
export async function explore(
  what: string | readonly string[],
  options: ExploreOptions = {},
): Promise<Exploration> {
  const {
    runs,
    budget,
    corpus,
    jobs = 1,
    keepGoing,
    onlooker,
    signal,
    onProgress,
    onRun,
    ...launch
  } = options;
  if (!Number.isInteger(jobs) || jobs < 1 || jobs > MOST_JOBS)
    throw new AkiraError(
      `explore cannot use ${jobs} jobs`,
      `Give a number from 1 to ${MOST_JOBS}.`,
    );
  const start = await Start.read([what].flat(), launch);
  const player = await Player.open(start.keys("."), [], onlooker);
  const folder = corpus === undefined ? undefined : new CorpusFolder(corpus, start);
  const known = (await folder?.read(player)) ?? [];
  const threads = await Jobs.start(player, start.keys("."), jobs);
  try {
    return await new Explorer(start, player, options).run(threads, known, folder);
  } finally {
    await threads.close();
  }
}

class Explorer {
  private readonly timeSpent: () => number;
  private readonly search: Search;
  private readonly random: Random;
  private readonly mostRuns: number;
  private runs = 0;
  private appTimeMs = 0;

  constructor(
    private readonly start: Start,
    private readonly player: Player,
    private readonly options: ExploreOptions,
  ) {
    this.timeSpent = timerFor(options);
    this.search = new Search(start, player, () => this.timeSpent() < 1, options);
    this.random = new Random(options.seed ?? 1);
    this.mostRuns = options.runs ?? Number.POSITIVE_INFINITY;
  }

  async run(jobs: Jobs, known: Steps[], folder?: CorpusFolder): Promise<Exploration> {
    const { search, player, random, mostRuns } = this;
    const { onRun, onlooker } = this.options;
    const isTraced = onRun !== undefined;
    const calm = await search.begin([], isTraced, (order) => () => player.play(order))();
    const guide = new Guide(player, random, known);
    const cuts = new PowerCuts(search, random.fork("power cuts"));
    const wraps = new Wraps(search, guide.imports);
    const writesFlash = guide.imports.some((name) => WRITES_FLASH.test(name));
    const pending = [{ moves: [] as Steps, finish: async () => calm }];
    for (let next = pending.shift(); next; next = search.mayGoOn ? pending.shift() : undefined) {
      const { moves, finish } = next;
      const trial = await finish();
      this.count(trial);
      const isNewCode = guide.learn(moves, trial);
      while (pending.length < MOST_JOBS && this.runs + pending.length < mostRuns) {
        const moves = await guide.next();
        pending.push({ moves, finish: search.begin(moves, isTraced, (each) => jobs.submit(each)) });
      }
      if (onlooker) {
        await onlooker.onTrial(trial, () => search.prepare(trial.steps));
        continue;
      }
      const isThorough = isNewCode || this.runs % THOROUGH_EVERY === 0;
      await search.judge(trial, moves, isThorough ? ORACLES : ONE_PASS_ORACLES);
      if (this.runs === 1 && writesFlash) await cuts.tryAlone();
      else if (this.runs > 1 && isThorough) await cuts.tryDuring(trial, moves);
      if (wraps.tried > 0) {
        if (isThorough) await wraps.tryDuring(moves);
      } else if (this.runs >= WRAPS.afterRuns || this.share >= WRAPS.afterShare)
        await wraps.tryAlone();
    }
    const kept = [...guide.corpus.entries].map(({ moves }) => moves);
    folder?.write(kept);
    return {
      runs: this.runs,
      appTimeMs: this.appTimeMs,
      powerCuts: writesFlash ? coverageOf(cuts) : undefined,
      wraps: wraps.tried + wraps.skipped > 0 ? coverageOf(wraps) : undefined,
      findings: search.findings,
      edges: search.reach.edges,
      reached: search.reach.bySource(),
      apps: player.ids.files,
      kept: kept.length,
    };
  }

  private get share(): number {
    return Math.min(1, Math.max(this.runs / this.mostRuns, this.timeSpent()));
  }

  private count({ report, steps, observation: { calls, omittedCalls } }: Trial): void {
    const { onProgress, onRun } = this.options;
    this.appTimeMs += report.timeMs;
    this.runs++;
    onProgress?.(this.runs, this.share, this.search.reach.edges);
    const scenario = (folder: string, lastStep = steps.length): string =>
      formatScenario(
        this.start.scenario(folder, steps.slice(0, lastStep + 1)),
        "A run of akira explore.",
      );
    onRun?.({ steps, calls, omittedCalls, scenario });
  }
}

function coverageOf({ tried, skipped }: Coverage): Coverage {
  return { tried, skipped };
}

/** Returns a function that tells what share of the search's wall-clock time is spent. */
function timerFor({ runs, budget, signal }: ExploreOptions): () => number {
  const started = performance.now();
  const millis =
    budget === undefined && runs !== undefined
      ? Number.POSITIVE_INFINITY
      : toMillis(budget ?? DEFAULT_BUDGET);
  return () => (signal?.aborted ? 1 : (performance.now() - started) / millis);
}
