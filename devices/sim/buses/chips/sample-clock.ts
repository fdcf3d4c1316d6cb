import type { Alarm, Clock } from "../../../clock.ts";

/**
 * Counts the samples of a sensor that runs by itself. It works them out from the time, since an alarm
 * for each would slow a long run. A sample therefore has the value of the moment that it is first read.
 */
export class SampleClock {
  private periodMicros = 0;
  private firstAt = 0;
  /** The counts at which a sample was last converted, and last read by the app. */
  private taken = 0;
  private seen = 0;
  private alarm: Alarm | undefined;

  constructor(private readonly clock: Clock) {}

  get isRunning(): boolean {
    return this.periodMicros > 0;
  }

  /** How many samples there have been at this rate. */
  get count(): number {
    const elapsed = this.clock.micros - this.firstAt;
    return this.isRunning && elapsed >= 0 ? Math.floor(elapsed / this.periodMicros) + 1 : 0;
  }

  /** The data-ready flag: a sample has come since `markRead`. */
  get isFresh(): boolean {
    return this.count > this.seen;
  }

  get microsToNext(): number {
    return this.firstAt + this.count * this.periodMicros - this.clock.micros;
  }

  /** A period of 0 stops it. The same period again changes nothing. */
  setPeriod(periodMicros: number, firstAfterMicros = periodMicros): void {
    if (periodMicros === this.periodMicros) return;
    this.periodMicros = periodMicros;
    this.firstAt = this.clock.micros + firstAfterMicros;
    this.taken = this.seen = 0;
  }

  /** Returns how many samples have come since the last call. */
  take(): number {
    const before = this.taken;
    this.taken = this.count;
    return this.taken - before;
  }

  markRead(): void {
    this.seen = this.count;
  }

  /** Replaces the callback for when `isFresh` next becomes true. */
  onceFresh(callback: (() => void) | undefined): void {
    const { clock } = this;
    this.alarm?.cancel();
    if (!callback || !this.isRunning || this.isFresh) return;
    this.alarm = clock.at(clock.micros + this.microsToNext, callback);
  }
}
