import type { Report } from "../../runtime/report.ts";
import { AkiraError } from "../../support/errors.ts";
import { launchKeys, type Origin } from "../format/origin.ts";
import { seenFrom } from "../format/paths.ts";
import { prepareScenario } from "../format/prepare.ts";
import type { Scenario } from "../format/scenario.ts";
import type { BoardCache, Source } from "../format/source.ts";
import { formatScenario } from "../format/write.ts";
import { perform } from "../perform.ts";
import { FlashLog } from "./flash-log.ts";
import { callsIn } from "./oracles.ts";
import { shrink } from "./shrink.ts";
import {
  type Conditions,
  FINDING_KINDS,
  type FindingKind,
  type Oracle,
  type Played,
  type Steps,
  seconds,
  type Trial,
  type Verdict,
} from "./trial.ts";

/** The time limit on shrinking. Trying a smaller scenario is quick, except where each one hangs. */
const SHRINK_MILLIS = 30_000;

/** How long the app has to start, and to react to the last move. */
const LEAD_IN = { wait: "1s" };
const LEAD_OUT = { wait: "2s" };
export const LEAD_SECONDS = 3;
const LIMITS = { offline: true, "hang-after": "1s" };

/** A long run grows fourfold while it stays within this much work. Calls and frames weigh as instructions. */
const LONG_RUN = { work: 4e8, call: 1000, frame: 500_000, leastSeconds: 10, growth: 4 };

/** The search goes on past these, in case there is worse. */
const MILD: readonly FindingKind[] = ["loss", "denial"];

export interface Finding {
  readonly kind: FindingKind;
  readonly summary: string;
  /** Returns the text of the smallest scenario that shows the fault, for a file in that folder. */
  scenario(folder: string): string;
}

export interface LongRun {
  readonly trial: Trial;
  readonly moves: Steps;
  /** In seconds. */
  readonly length: number;
}

/** Plays sequences on one app, and keeps the faults that they show. */
export class Search {
  /** The gravest first. */
  readonly findings: Finding[] = [];
  private readonly known = new Set<string>();
  private readonly boardCache: BoardCache = new Map();
  private calm: Report | undefined;

  constructor(
    private readonly origin: Origin,
    private readonly hasTime: () => boolean,
  ) {}

  get mayGoOn(): boolean {
    return this.hasTime() && this.findings.every(({ kind }) => MILD.includes(kind));
  }

  prepare(steps: Steps, uptime?: string): Promise<Scenario> {
    const keys = { ...this.launchKeys(".", uptime), ...LIMITS };
    const refuse: Source["refuse"] = ([fault]) => {
      throw new AkiraError(fault?.message ?? "", fault?.remedy);
    };
    return prepareScenario(
      { ...JSON.parse(JSON.stringify(keys)), steps },
      {
        file: "explore",
        name: "explore",
        folder: ".",
        boardCache: this.boardCache,
        overrides: {},
        lineOf: () => 0,
        refuse,
        warnings: [],
      },
    );
  }

  /** The first call must be for no moves at all. */
  async attempt(moves: Steps, conditions: Conditions = {}): Promise<Trial> {
    const steps = [...(conditions.opening ?? []), LEAD_IN, ...moves, LEAD_OUT];
    const play = (others: Steps): Promise<Played> => this.play(others, conditions.uptime);
    const played = await play(steps);
    this.calm ??= played.report;
    return { ...played, steps, conditions, calm: this.calm, play };
  }

  /**
   * Leaves the app alone for as long as its work allows, up to `mostSeconds` or until `isEnough`. An app
   * may idle at first, so no short run can tell how long that is.
   */
  async longRun(
    mostSeconds: number,
    conditions?: Conditions,
    isEnough?: (trial: Trial) => boolean,
  ): Promise<LongRun> {
    const { work, call, frame, leastSeconds, growth } = LONG_RUN;
    for (let length = leastSeconds; ; length = Math.min(mostSeconds, length * growth)) {
      const moves = [{ wait: seconds(length) }];
      const trial = await this.attempt(moves, conditions);
      const { report } = trial;
      const done = report.instructions + callsIn(report) * call + report.frames * frame;
      const isLast = length === mostSeconds || done * growth > work || isEnough?.(trial);
      if (isLast || !trial.passed || !this.mayGoOn) return { trial, moves, length };
    }
  }

  /** Keeps the first new fault that the trial shows, with as few moves as `retry` still shows it with. */
  async judge(
    trial: Trial,
    moves: Steps,
    oracles: readonly Oracle[],
    retry = (fewer: Steps): Promise<Trial> => this.attempt(fewer, trial.conditions),
  ): Promise<void> {
    for (const oracle of oracles) {
      const verdict = await oracle(trial);
      if (!verdict || this.known.has(verdict.summary)) continue;
      this.known.add(verdict.summary);
      let best = this.findingOf(verdict, trial.conditions);
      const stillFails = async (fewer: Steps): Promise<boolean> => {
        const smaller = await retry(fewer);
        const found = await oracle(smaller);
        if (found?.summary !== verdict.summary) return false;
        best = this.findingOf(found, smaller.conditions);
        return true;
      };
      // The moves may be enough, without the cut or the wrap.
      const plain = trial.conditions.occasion && (await this.attempt(moves));
      if (plain && (await oracle(plain))?.summary === verdict.summary) {
        this.known.delete(verdict.summary);
        return this.judge(plain, moves, [oracle]);
      }
      const deadline = performance.now() + SHRINK_MILLIS;
      await shrink(moves, stillFails, () => performance.now() < deadline);
      this.findings.unshift(best);
      this.findings.sort((a, b) => FINDING_KINDS.indexOf(a.kind) - FINDING_KINDS.indexOf(b.kind));
      return;
    }
  }

  private async play(steps: Steps, uptime?: string): Promise<Played> {
    const flash = new FlashLog();
    const { passed, reports } = await perform(await this.prepare(steps, uptime), {
      onBoot: (device) => flash.watch(device),
    });
    return { passed, report: reports[0] as Report, flash };
  }

  private launchKeys(folder: string, uptime = this.origin.uptime): Record<string, unknown> {
    return launchKeys({ ...this.origin, uptime }, seenFrom(folder));
  }

  private findingOf({ kind, steps, ...verdict }: Verdict, conditions: Conditions): Finding {
    const { occasion, note, uptime } = conditions;
    const summary = occasion ? `${verdict.summary}, ${occasion}` : verdict.summary;
    const limits = kind === "hang" ? LIMITS : { offline: true };
    const comment = "Found by akira explore. It fails until the app is mended.";
    return {
      kind,
      summary,
      scenario: (folder) =>
        formatScenario(
          { name: summary, ...this.launchKeys(folder, uptime), ...limits, steps },
          note ? `${comment}\n${note}` : comment,
        ),
    };
  }
}
