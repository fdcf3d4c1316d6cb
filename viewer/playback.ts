import type { BoardLink } from "../runtime/board-link.ts";
import type { Goal, StopReason } from "../runtime/setup.ts";

const NEVER = Number.POSITIVE_INFINITY;

/** How far a step goes when no frame comes. */
const LONGEST_STEP_MICROS = 1_000_000;

/** Runs a device to a goal, with pauses, steps and changes of speed on the way. */
export class Playback {
  paused = false;
  speed = 1;
  /** Set once the goal is reached. */
  outcome?: StopReason;
  /** A failure is the client's to keep, and reads as `closed` here. */
  readonly finished: Promise<StopReason>;
  private settle?: (reason: StopReason) => void;
  /** So that a pause never lands in the middle of a step. */
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly link: BoardLink,
    private readonly goal: Goal,
  ) {
    this.finished = new Promise((resolve) => {
      this.settle = resolve;
    });
    const closed = (): void => this.finish("closed");
    void link.client.closed.then(closed, closed);
  }

  play(): Promise<void> {
    return this.inTurn(async () => this.go());
  }

  pause(): Promise<void> {
    return this.inTurn(() => this.halt());
  }

  /** Pauses after the next frame. */
  step(): Promise<void> {
    const { link, goal } = this;
    return this.inTurn(async () => {
      await this.halt();
      if (this.outcome) return;
      const until = Math.min(link.micros + LONGEST_STEP_MICROS, goal.until ?? NEVER);
      await this.run({ ...goal, until, frames: link.frames + 1 });
      // A recording can only repeat inputs that come between instants.
      if (!this.outcome) await this.run({ ...goal, until: link.micros });
    });
  }

  setSpeed(speed: number): Promise<void> {
    this.speed = speed;
    return this.link.command("setSpeed", speed);
  }

  /** Does `work` while the clock stands still. */
  whileStill<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      const wasPaused = this.paused;
      await this.halt();
      return work().finally(() => wasPaused || this.go());
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.last.then(work);
    this.last = turn.catch(() => undefined);
    return turn;
  }

  private go(): void {
    this.paused = false;
    if (!this.outcome) void this.run(this.goal);
  }

  private async halt(): Promise<void> {
    if (this.outcome) return;
    await this.link.command("pause");
    this.paused = true;
  }

  private async run(part: Goal): Promise<void> {
    const { link, goal } = this;
    const reason = await link.run(part).catch(() => "closed" as const);
    const fallsShort =
      reason === "paused" ||
      (reason === "frames" && link.frames < (goal.frames ?? NEVER)) ||
      (reason === "time" && link.micros < (goal.until ?? NEVER));
    if (!fallsShort) this.finish(reason);
  }

  private finish(reason: StopReason): void {
    this.outcome ??= reason;
    this.settle?.(reason);
  }
}
