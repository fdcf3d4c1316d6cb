import type { Device } from "../runtime/device.ts";
import type { Goal, StopReason } from "../runtime/setup.ts";
import { delay } from "../support/delay.ts";

const NEVER = Number.POSITIVE_INFINITY;

/** How far a step goes when no frame comes. */
export const LONGEST_STEP_MICROS = 1_000_000;

/** How long a pause waits for the apps to finish their instant. A stuck one never does. */
const SETTLING_MILLIS = 1000;

/** The page's hold on a device's clock. */
export interface Pace {
  paused: boolean;
  readonly speed: number;
  /** Set once the run is over. */
  readonly outcome?: StopReason;
  readonly finished: Promise<StopReason>;
  play(): Promise<void>;
  pause(): Promise<void>;
  /** Pauses after the next frame. */
  step(): Promise<void>;
  setSpeed(speed: number): Promise<void>;
  /** Does `work` while the clock stands still. */
  whileStill<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** Runs a device to a goal, with pauses, steps and changes of speed on the way. */
export class Playback implements Pace {
  paused = false;
  speed = 1;
  /** Set once the goal is reached. */
  outcome?: StopReason;
  /** Resolves when the run ends. A failure stays with the device, and is `closed` here. */
  readonly finished: Promise<StopReason>;
  private isGoing = false;
  private settle?: (reason: StopReason) => void;
  /** Requests are queued behind this, so that a pause never lands in the middle of a step. */
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly device: Device,
    private readonly goal: Goal,
  ) {
    this.finished = new Promise((resolve) => {
      this.settle = resolve;
    });
    const closed = (): void => this.finish("closed");
    void device.lifetime.ended.then(closed, closed);
  }

  play(): Promise<void> {
    return this.inTurn(async () => this.go());
  }

  pause(): Promise<void> {
    return this.inTurn(() => this.halt());
  }

  step(): Promise<void> {
    const { device, goal } = this;
    return this.inTurn(async () => {
      await this.halt();
      if (this.outcome) return;
      const until = Math.min(device.clock.micros + LONGEST_STEP_MICROS, goal.until ?? NEVER);
      await this.run({ ...goal, until, breakOn: ["frame"] });
    });
  }

  setSpeed(speed: number): Promise<void> {
    this.speed = speed;
    return this.device.clock.setSpeed(speed);
  }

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
    // A second run would stop the first wherever it was.
    if (!this.outcome && !this.isGoing) void this.run(this.goal);
    this.isGoing = true;
  }

  /** Stops between instants if it can, since neither a replay nor a recording can place an input within one. */
  private async halt(): Promise<void> {
    if (this.outcome) return;
    const { clock } = this.device;
    if (await this.unlessStuck(clock.pauseWhenSettled())) {
      // The apps that the last inputs have woken get their turn.
      await this.unlessStuck(this.run({ ...this.goal, until: clock.micros }));
    }
    this.paused = true;
    this.isGoing = false;
  }

  /** Waits for the end of an instant. If that does not come, it stops the apps where they are and returns false. */
  private async unlessStuck(settling: Promise<void>): Promise<boolean> {
    const { clock } = this.device;
    const patience = delay(Math.max(SETTLING_MILLIS - clock.turnMillis, 0));
    if (await Promise.race([settling.then(() => true), patience])) return true;
    await clock.pause();
    return false;
  }

  private async run(part: Goal): Promise<void> {
    const { device, goal } = this;
    const reason = await device.clock.runTo(part).catch(() => "closed" as const);
    const fallsShort =
      reason === "paused" ||
      reason === "event" ||
      (reason === "time" && device.clock.micros < (goal.until ?? NEVER));
    if (!fallsShort) this.finish(reason);
  }

  private finish(reason: StopReason): void {
    this.outcome ??= reason;
    this.settle?.(reason);
  }
}
