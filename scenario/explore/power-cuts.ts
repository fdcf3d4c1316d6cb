import type { FlashChange } from "../../devices/power-supply.ts";
import type { Random } from "../../support/random.ts";
import { printable } from "../../support/text.ts";
import { ONE_PASS_ORACLES, WAITING_CALLS } from "./oracles.ts";
import type { Steps } from "./results.ts";
import type { Search } from "./search.ts";
import { type Oracle, seconds, type Trial } from "./trial.ts";

export const WRITES_FLASH =
  /^(storage_(open|delete)|fs_(open|write|unlink|delete|mkdir)|settings_(set|delete))$/;

/** The power is cut after each of the first changes of an app that is left alone. */
const FIRST_POINTS = 64;
/** Elsewhere, after this many of the changes that look alike, and this many in one run. */
const TRIES_OF_A_KIND = 3;
const MOST_IN_A_RUN = 200;
/** A long run ends after a day and a bit, for an app that saves daily, or once it has this many changes. */
const LONGEST = { seconds: 26 * 3600, changes: 1000 };
/** How long the app has to find its data damaged. With inputs it may be busy, so it has less. */
const RECOVERY_SECONDS = { alone: 30, withInputs: 5 };
/** An app may gather writes for a while on purpose. */
const LOSS_SECONDS = 60;

/** Files that differ only in a number, such as the pages of a log, are treated alike. */
function patternOf(name: string): string {
  return name.replace(/\d+/g, "#");
}

/** Returns a key that is equal for points of cut between like changes. */
function kindOf(changes: readonly FlashChange[], index: number): string {
  return changes
    .slice(Math.max(0, index - 1), index + 2)
    .map(({ action, name }) => `${action} ${patternOf(name)}`)
    .join("\0");
}

function indexesOfKind(changes: readonly FlashChange[], kind: string): number[] {
  return [...changes.keys()].filter((index) => kindOf(changes, index) === kind);
}

function describe({ action, name }: FlashChange): string {
  return `"${action} ${printable(name)}"`;
}

/** Finds an app that goes on without the cut, and with it ends with an error. */
const givingUp: Oracle = async ({ report, steps, conditions: { opening }, play }) => {
  if (!opening || !report.exitValue) return undefined;
  const uncut = (await play(steps.slice(opening.length))).report;
  const waiter = WAITING_CALLS.find((name) => uncut.calls[name]);
  if (uncut.outcome !== "running" || !waiter) return undefined;
  return {
    kind: "failure",
    summary: `it gives up and returns ${report.exitValue}`,
    steps: [...steps, { "expect-call": waiter, within: "1h" }],
  };
};

/** Tries power cuts at the points where an app's files or settings change. */
export class PowerCuts {
  tried = 0;
  /** The points that were due for a try when the search's time ran out, or one run had too many. */
  skipped = 0;
  private readonly triesByKind = new Map<string, number>();
  private readonly watchedFiles = new Set<string>();

  constructor(
    private readonly search: Search,
    private readonly random: Random,
  ) {}

  /** Leaves the app alone for a long run, and cuts in that. */
  async tryAlone(): Promise<void> {
    const { search } = this;
    const { trial, moves, length } = await search.longRun(
      LONGEST.seconds,
      {},
      ({ flash }) => flash.changes.length >= LONGEST.changes,
    );
    if (search.mayGoOn) await search.judge(trial, moves, ONE_PASS_ORACLES);
    await this.tryLoss(trial, moves);
    await this.tryPoints(
      trial,
      (index) => index < FIRST_POINTS,
      (micros) => [{ wait: seconds(micros / 1e6) }],
      Math.min(length / 2, RECOVERY_SECONDS.alone),
    );
  }

  /** Cuts at the new kinds of point that these moves lead to, and at one point drawn by lot. */
  async tryDuring(trial: Trial, moves: Steps): Promise<void> {
    const drawn = this.random.below(Math.max(1, trial.flash.changes.length));
    await this.tryLoss(trial, moves);
    await this.tryPoints(
      trial,
      (index) => index === drawn,
      () => moves,
      RECOVERY_SECONDS.withInputs,
    );
  }

  private async tryPoints(
    uncut: Trial,
    isChosen: (index: number) => boolean,
    movesUntil: (micros: number) => Steps,
    recoverySeconds: number,
  ): Promise<void> {
    const { search, triesByKind } = this;
    const { changes } = uncut.flash;
    const oracles = [...ONE_PASS_ORACLES, givingUp];
    // A faulty repair may show only at the boot after it.
    const recovery = { wait: seconds(recoverySeconds) };
    const last = this.tried + MOST_IN_A_RUN;
    for (const [index, { micros }] of changes.entries()) {
      const kind = kindOf(changes, index);
      const tries = triesByKind.get(kind) ?? 0;
      if (tries >= TRIES_OF_A_KIND && !isChosen(index)) continue;
      triesByKind.set(kind, tries + 1);
      if (!search.mayGoOn || this.tried === last) {
        this.skipped++;
        continue;
      }
      this.tried++;
      const moves = [...movesUntil(micros), recovery, "reboot", recovery];
      await search.judge(await this.cut(moves, changes, index), moves, oracles, (fewer) =>
        this.cutAlike(fewer, kind, indexesOfKind(changes, kind).indexOf(index)),
      );
    }
  }

  private cut(moves: Steps, changes: readonly FlashChange[], index: number): Promise<Trial> {
    const [after, before] = changes.slice(index, index + 2).map(describe);
    return this.search.attempt(moves, {
      opening: [{ fault: { "power-cut": index + 1 } }],
      occasion: "after a power cut",
      note: `The cut comes after ${after}${before ? `, and before ${before}` : ""}.`,
    });
  }

  /** With fewer moves the changes are numbered anew, so the point is found again by its kind. */
  private async cutAlike(moves: Steps, kind: string, ordinal: number): Promise<Trial> {
    const uncut = await this.search.attempt(moves);
    const { changes } = uncut.flash;
    const alike = indexesOfKind(changes, kind);
    const index = alike[ordinal] ?? alike.at(-1);
    return index === undefined ? uncut : this.cut(moves, changes, index);
  }

  /** Looks once at each file that a run leaves unclosed, to see whether it stays so. */
  private async tryLoss(trial: Trial, moves: Steps): Promise<void> {
    for (const name of trial.flash.unclosedSince.keys()) {
      const pattern = patternOf(name);
      if (this.watchedFiles.has(pattern) || !this.search.mayGoOn) continue;
      this.watchedFiles.add(pattern);
      await this.search.judge(trial, moves, [losing(pattern)]);
    }
  }
}

/** Finds a file whose writes stay unclosed, however long after them the cut comes. */
function losing(pattern: string): Oracle {
  return async ({ steps, play }) => {
    const waited = [...steps, { wait: seconds(LOSS_SECONDS) }];
    const { passed, report, flash } = await play(waited);
    const limit = (report.timeMs - LOSS_SECONDS * 1000) * 1000;
    const [name] =
      [...flash.unclosedSince].find(
        ([each, since]) => patternOf(each) === pattern && since <= limit,
      ) ?? [];
    if (!passed || name === undefined) return undefined;
    return {
      kind: "loss",
      summary: `a power cut loses what it wrote to ${name} a minute before, since it has not closed the file`,
      steps: [...waited, "power-cut", { "expect-no-warning": { code: "writes-lost" } }],
    };
  };
}
