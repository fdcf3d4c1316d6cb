/** Over two hours of frames at 60 a second, in 8 MiB. */
const MAX_INSTANTS = 2 ** 19;

/** A number that changes as app time passes. Each instant keeps its last value. */
export class Trail {
  /** What came before this time has been forgotten. */
  start = 0;
  private readonly times: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly limit = MAX_INSTANTS) {}

  add(micros: number, value = 0): void {
    const { times, values } = this;
    const at = times.at(-1) === micros ? times.length - 1 : times.length;
    times[at] = micros;
    values[at] = value;
    if (times.length <= this.limit) return;
    for (const list of [times, values]) list.splice(0, this.limit >> 1);
    this.start = times[0] as number;
  }

  valueAt(micros: number): number | undefined {
    return this.values[this.countUpTo(micros) - 1];
  }

  /** Returns the time of the last change at or before `micros`. */
  latest(micros: number): number | undefined {
    return this.times[this.countUpTo(micros) - 1];
  }

  /** Returns the time of the first change after `micros`. */
  next(micros: number): number | undefined {
    return this.times[this.countUpTo(micros)];
  }

  forgetAfter(micros: number): void {
    const count = this.countUpTo(micros);
    this.times.length = count;
    this.values.length = count;
  }

  private countUpTo(micros: number): number {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.times[middle] as number) <= micros) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
