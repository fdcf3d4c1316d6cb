/** How a run shares the thread with the event loop, and with the other runs of its process. */

import { LONGEST_TIMER_MILLIS } from "../../support/units.ts";
import type { EventLoop } from "./event-loop.ts";

/** All runs together keep the thread this long before the event loop has it again. */
const SHARED_SLICE_MILLIS = 8;
/** Timers count whole milliseconds and fire late, so the last of a sleep is spent blocked. */
const TIMER_SLACK_MILLIS = 1.5;

/**
 * Reading the wall clock costs more than a small step does. So steps have rough weights, and the clock
 * is read when they add up to this.
 */
export const WEIGHT_BETWEEN_LOOKS = 64;

let activeRuns = 0;
/** When the event loop is next due. It outlasts a run, or a series of short runs would never yield. */
let deadline = 0;

export class ThreadShare {
  private weight = 0;
  private isWoken = false;
  private resume: (() => void) | undefined;

  constructor(private readonly loop: EventLoop) {}

  get isOverdue(): boolean {
    return this.loop.now() >= deadline;
  }

  noteWork(weight: number): void {
    this.weight += weight;
  }

  /** As `isOverdue`, but it may take several light steps to notice. */
  seemsOverdue(): boolean {
    if (this.weight < WEIGHT_BETWEEN_LOOKS) return false;
    if (this.isOverdue) return true;
    this.weight = 0;
    return false;
  }

  /** Returns a function to call when the run is over. */
  join(): () => void {
    activeRuns++;
    return () => void activeRuns--;
  }

  /** Yields to the event loop for one turn. */
  breathe(): Promise<void> {
    return this.lend((resume) => this.loop.nextTurn(resume));
  }

  /** Sleeps. A call of `wake` ends the sleep early. */
  sleep(millis: number): Promise<void> {
    const slack = this.loop.block ? TIMER_SLACK_MILLIS : 0;
    if (slack > 0 && millis < slack + 1) return this.nap(millis);
    let cancel: (() => void) | undefined;
    return this.lend((resume) => {
      cancel = this.loop.setTimer(resume, Math.min(millis - slack, LONGEST_TIMER_MILLIS));
    }).then(() => cancel?.());
  }

  promisesSettled(): Promise<void> {
    return new Promise((resolve) => this.loop.afterPromises(resolve));
  }

  /** Waits for `work`, or for `wake`. */
  waitFor(work: Promise<unknown>): Promise<void> {
    return this.lend((resume) => void work.then(resume, resume));
  }

  wake(): void {
    this.isWoken = true;
    this.resume?.();
  }

  /**
   * Sleeps by blocking. The event loop turns first, or an app that polls often would keep input
   * waiting for a whole slice.
   */
  private async nap(millis: number): Promise<void> {
    const end = this.loop.now() + millis;
    this.isWoken = false;
    await this.breathe();
    if (!this.isWoken) this.loop.block?.(end - this.loop.now());
  }

  private async lend(arrange: (resume: () => void) => void): Promise<void> {
    await new Promise<void>((resume) => {
      this.resume = resume;
      arrange(resume);
    });
    this.resume = undefined;
    deadline = this.loop.now() + SHARED_SLICE_MILLIS / Math.max(activeRuns, 1);
  }
}
