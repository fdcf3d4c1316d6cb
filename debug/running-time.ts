import type { Platform } from "../runtime/platform.ts";
import { LONGEST_TIMER_MILLIS } from "../support/units.ts";

export type EventLoop = Platform["eventLoop"];

interface Timer {
  readonly callback: () => void;
  millisLeft: number;
  /** Stops the count, and takes the time that has passed off `millisLeft`. */
  pause?: () => void;
}

/** Wall-clock timers that do not count while the app is stopped. */
export class RunningTime {
  private readonly timers = new Set<Timer>();
  private isPaused = false;

  constructor(private readonly loop: EventLoop) {}

  /** Returns a function that cancels the timer. */
  readonly setTimer: EventLoop["setTimer"] = (callback, millis) => {
    const timer: Timer = { callback, millisLeft: Math.min(millis, LONGEST_TIMER_MILLIS) };
    this.timers.add(timer);
    if (!this.isPaused) this.start(timer);
    return () => {
      timer.pause?.();
      this.timers.delete(timer);
    };
  };

  setPaused(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    for (const timer of this.timers) {
      if (isPaused) timer.pause?.();
      else this.start(timer);
    }
  }

  private start(timer: Timer): void {
    const since = this.loop.now();
    const cancel = this.loop.setTimer(() => {
      this.timers.delete(timer);
      timer.callback();
    }, timer.millisLeft);
    timer.pause = () => {
      cancel();
      timer.millisLeft = Math.max(0, timer.millisLeft - (this.loop.now() - since));
    };
  }
}
