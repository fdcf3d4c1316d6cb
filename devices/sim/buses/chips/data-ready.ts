import type { Alarm, Clock } from "../../../clock.ts";

/** A sensor's data-ready signal: set by the first sample after it was cleared, and latched. */
export class DataReady {
  isSet = false;
  private hertz = 0;
  /** When sampling began at this rate. */
  private since = 0;
  private next: Alarm | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: () => void,
  ) {}

  /** 0 stops the sampling. */
  setRate(hertz: number): void {
    if (hertz === this.hertz) return;
    [this.hertz, this.since] = [hertz, this.clock.micros];
    this.clear();
  }

  clear(): void {
    this.next?.cancel();
    this.isSet = false;
    this.onChange();
    if (this.hertz === 0) return;
    const { clock, since } = this;
    const period = Math.round(1e6 / this.hertz);
    this.next = clock.at(clock.micros + period - ((clock.micros - since) % period), () => {
      this.isSet = true;
      this.onChange();
    });
  }
}
