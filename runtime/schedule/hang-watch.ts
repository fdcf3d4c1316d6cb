import { formatDuration } from "../../support/units.ts";
import { HangError } from "../hang-error.ts";
import type { EventLoop } from "./event-loop.ts";

/**
 * Detects a guest that makes no host call. It uses the wall clock, so it may only end a run. Time
 * between runs does not count.
 */
export class HangWatch {
  private stalledMillis = 0;
  private lastLook: number | undefined;

  constructor(
    private readonly limitMillis: number | undefined,
    private readonly loop: EventLoop,
  ) {}

  /** Call after each stretch of guest code. Throws `HangError`. */
  note(hasCalledHost: boolean): void {
    if (this.limitMillis === undefined) return;
    if (hasCalledHost) {
      this.stalledMillis = 0;
      this.pause();
      return;
    }
    const now = this.loop.now();
    this.stalledMillis += now - (this.lastLook ?? now);
    this.lastLook = now;
    if (this.stalledMillis < this.limitMillis) return;
    throw new HangError(
      `The app made no host call for ${formatDuration(this.limitMillis)}, and seems stuck in a loop`,
      "An app's main loop must call delay or sleep_ms.",
    );
  }

  /** Call when the guest will not run for a while. */
  pause(): void {
    this.lastLook = undefined;
  }
}
