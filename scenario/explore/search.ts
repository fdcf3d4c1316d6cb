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
  FINDING_KINDS,
  type FindingKind,
  type Oracle,
  type Played,
  type Setting,
  type Steps,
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

/** A long run lasts for about this much work, with calls and frames weighed in instructions. */
const LONG_RUN = { work: 2e8, call: 1000, frame: 500_000, leastSeconds: 10, mostSeconds: 600 };

/** The search goes on past these, in case there is worse. */
const MILD: readonly FindingKind[] = ["loss", "denial"];

export interface Finding {
  readonly kind: FindingKind;
  readonly summary: string;
  /** Returns the text of the smallest scenario that shows the fault, for a file in that folder. */
  scenario(folder: string): string;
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

  /** How long to leave the app alone, to see its slower habits. The less it does, the longer. */
  get longSeconds(): number {
    const { calm } = this;
    const { work, call, frame, leastSeconds, mostSeconds } = LONG_RUN;
    const done = calm ? calm.instructions + callsIn(calm) * call + calm.frames * frame : work;
    return Math.floor(Math.min(mostSeconds, Math.max(leastSeconds, (LEAD_SECONDS * work) / done)));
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
  async attempt(moves: Steps, setting: Setting = {}): Promise<Trial> {
    const steps = [...(setting.opening ?? []), LEAD_IN, ...moves, LEAD_OUT];
    const play = (others: Steps): Promise<Played> => this.play(others, setting.uptime);
    const played = await play(steps);
    this.calm ??= played.report;
    return { ...played, steps, setting, calm: this.calm, play };
  }

  /** Keeps the first new fault that the trial shows, with as few moves as `retry` still shows it with. */
  async judge(
    trial: Trial,
    moves: Steps,
    oracles: readonly Oracle[],
    retry = (fewer: Steps): Promise<Trial> => this.attempt(fewer, trial.setting),
  ): Promise<void> {
    for (const oracle of oracles) {
      const verdict = await oracle(trial);
      if (!verdict || this.known.has(verdict.summary)) continue;
      this.known.add(verdict.summary);
      let best = this.findingOf(verdict, trial.setting);
      const stillFails = async (fewer: Steps): Promise<boolean> => {
        const smaller = await retry(fewer);
        const found = await oracle(smaller);
        if (found?.summary !== verdict.summary) return false;
        best = this.findingOf(found, smaller.setting);
        return true;
      };
      // The moves may be enough, without the cut or the wrap.
      const plain = trial.setting.occasion && (await this.attempt(moves));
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

  private findingOf({ kind, steps, ...verdict }: Verdict, setting: Setting): Finding {
    const { occasion, note, uptime } = setting;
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
