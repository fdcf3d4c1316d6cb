export interface Alarm {
  cancel(): void;
}

export interface Clock {
  /** Whole microseconds since the run began. A reboot does not set it back. */
  readonly micros: number;
  /** Calls back once, at that time. Simultaneous alarms fire oldest first. */
  at(micros: number, callback: () => void): Alarm;
}

interface PendingAlarm {
  readonly micros: number;
  readonly callback: () => void;
}

/** A clock that moves only when told to. Its caller decides whether time is real or virtual. */
export class SimulatedClock implements Clock {
  /** V8 stores a field as its first value suggests, and would recompile the kernel at 2^31 µs. */
  micros = 0.5;
  /** Latest first, so the next to fire comes off the end. */
  private readonly alarms: PendingAlarm[] = [];

  constructor() {
    this.micros = 0;
  }

  get nextAlarm(): number {
    return this.alarms.at(-1)?.micros ?? Number.POSITIVE_INFINITY;
  }

  at(micros: number, callback: () => void): Alarm {
    const alarm = { micros: Math.max(this.micros, Math.ceil(micros)), callback };
    const position = this.alarms.findLastIndex((other) => other.micros > alarm.micros) + 1;
    this.alarms.splice(position, 0, alarm);
    return {
      cancel: () => {
        const index = this.alarms.lastIndexOf(alarm);
        if (index >= 0) this.alarms.splice(index, 1);
      },
    };
  }

  /** Fires each alarm on the way at its own time. */
  advanceTo(micros: number): void {
    while (this.alarms.length > 0 && this.nextAlarm <= micros) {
      const next = this.alarms.pop() as PendingAlarm;
      this.micros = next.micros;
      next.callback();
    }
    if (micros > this.micros) this.micros = micros;
  }
}
