import type { Report } from "../../runtime/report.ts";
import type { Scenario } from "../format/scenario.ts";
import { formatScenario } from "../format/write.ts";
import { callsIn, hasHung } from "./oracles.ts";
import type { Order, Player } from "./player.ts";
import { Reach } from "./reach.ts";
import { FINDING_KINDS, type Finding, type FindingKind, type Steps } from "./results.ts";
import { layoutOf, stepsOf } from "./sequence.ts";
import { shrinkMoves } from "./shrink.ts";
import type { Start } from "./start.ts";
import {
  type Conditions,
  type Oracle,
  type Played,
  seconds,
  type Trial,
  type Verdict,
} from "./trial.ts";

/** The limit on shrinking, in tries so that a seed repeats. One that hangs takes a second, and counts for more. */
const SHRINKING = { tries: 1500, ifHung: 50 };

const LIMITS = { offline: true, "hang-after": "1s" };

/** A long run grows fourfold while it stays within this much work. Calls and frames weigh as instructions. */
const LONG_RUN = { work: 4e8, call: 1000, frame: 500_000, leastSeconds: 10, growth: 4 };

/** The search goes on past these, in case there is worse. */
const MILD: readonly FindingKind[] = ["loss", "denial"];

export interface LongRun {
  readonly trial: Trial;
  readonly moves: Steps;
  /** In seconds. */
  readonly length: number;
}

/** Plays sequences on the apps, and keeps the faults that they show. */
export class Search {
  /** The gravest first. */
  readonly findings: Finding[] = [];
  private readonly known = new Set<string>();
  readonly reach: Reach;
  private readonly keysByUptime = new Map<string | undefined, Order["keys"]>();
  private calm: Report | undefined;

  constructor(
    private readonly start: Start,
    private readonly player: Player,
    private readonly hasTime: () => boolean,
    private readonly options: { readonly keepGoing?: boolean; readonly signal?: AbortSignal },
  ) {
    this.reach = new Reach(player.ids);
  }

  get mayGoOn(): boolean {
    const isMild = ({ kind }: Finding): boolean => this.options.keepGoing || MILD.includes(kind);
    return this.hasTime() && this.findings.every(isMild);
  }

  /**
   * Submits a sequence to learn from, and returns a function that gives its trial. The first to finish must
   * have no moves at all.
   */
  begin(
    moves: Steps,
    isTraced: boolean,
    submit: (order: Order) => () => Promise<Played>,
  ): () => Promise<Trial> {
    const before = this.start.steps;
    const steps = stepsOf(before, moves);
    const finish = submit({
      keys: this.keysFor(),
      steps,
      layout: layoutOf(before, moves),
      isTraced,
    });
    return async () => this.trialOf(this.counted(await finish()), steps, {});
  }

  /** Returns the scenario that these steps are played as. */
  prepare(steps: Steps): Promise<Scenario> {
    return this.player.prepare({ keys: this.keysFor(), steps });
  }

  async attempt(moves: Steps, conditions: Conditions = {}): Promise<Trial> {
    const steps = stepsOf([...(conditions.opening ?? []), ...this.start.steps], moves);
    return this.trialOf(await this.play(steps, conditions.uptime), steps, conditions);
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
      let triesLeft = SHRINKING.tries;
      const stillFails = async (fewer: Steps): Promise<boolean> => {
        const smaller = await retry(fewer);
        triesLeft -= hasHung(smaller.report) ? SHRINKING.ifHung : 1;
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
      await shrinkMoves(moves, stillFails, () => triesLeft > 0 && !this.options.signal?.aborted);
      this.findings.unshift(best);
      this.findings.sort((a, b) => FINDING_KINDS.indexOf(a.kind) - FINDING_KINDS.indexOf(b.kind));
      return;
    }
  }

  private async play(steps: Steps, uptime?: string): Promise<Played> {
    return this.counted(await this.player.play({ keys: this.keysFor(uptime), steps }));
  }

  private counted(played: Played): Played {
    this.reach.add(played.observation.counts);
    return played;
  }

  private trialOf(played: Played, steps: Steps, conditions: Conditions): Trial {
    const play = (others: Steps): Promise<Played> => this.play(others, conditions.uptime);
    this.calm ??= played.report;
    return { ...played, steps, conditions, calm: this.calm, play };
  }

  private keysFor(uptime?: string): Order["keys"] {
    const keys = this.keysByUptime.get(uptime) ?? { ...this.start.keys(".", uptime), ...LIMITS };
    this.keysByUptime.set(uptime, keys);
    return keys;
  }

  private findingOf({ kind, steps, ...verdict }: Verdict, conditions: Conditions): Finding {
    const { occasion, note, uptime } = conditions;
    const summary = occasion ? `${verdict.summary}, ${occasion}` : verdict.summary;
    const limits = kind === "hang" ? LIMITS : {};
    const comment = "Found by akira explore. It fails until the app is mended.";
    return {
      kind,
      summary,
      scenario: (folder) =>
        formatScenario(
          { name: summary, ...this.start.scenario(folder, steps, uptime), ...limits },
          note ? `${comment}\n${note}` : comment,
        ),
    };
  }
}
