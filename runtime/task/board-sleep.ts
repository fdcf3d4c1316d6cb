import type { Clock } from "../../devices/clock.ts";

/** Whether a board is asleep, so that no app may run, and for how long it has slept. */
export class BoardSleep {
  private readonly holds = new Set<object>();
  private since = 0;
  private earlierMicros = 0;

  constructor(private readonly clock: Clock) {}

  get isAsleep(): boolean {
    return this.holds.size > 0;
  }

  /** All its sleep so far, across reboots. */
  get micros(): number {
    return this.earlierMicros + (this.isAsleep ? this.clock.micros - this.since : 0);
  }

  /** The board sleeps until each function that this has returned is called, or until `end`. */
  begin(): () => void {
    const hold = {};
    this.settle();
    this.holds.add(hold);
    return () => {
      this.settle();
      this.holds.delete(hold);
    };
  }

  end(): void {
    this.settle();
    this.holds.clear();
  }

  private settle(): void {
    this.earlierMicros = this.micros;
    this.since = this.clock.micros;
  }
}
