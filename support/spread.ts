/** Past this many distinct values, neighbours share a count, so that memory stays flat. */
const MAX_DISTINCT = 1024;

export interface SpreadSummary {
  readonly median: number;
  readonly worst: number;
}

/**
 * The median and the largest of a stream of whole numbers. The largest is exact. So is the median while
 * there are few distinct values, and after that it is low by a few percent at most.
 */
export class Spread {
  count = 0;
  private counts = new Map<number, number>();
  private worst = 0;
  /** How many leading bits of a value are kept. */
  private bits = 53;
  private summary: SpreadSummary | undefined;

  add(value: number): void {
    this.count++;
    this.worst = Math.max(this.worst, value);
    this.summary = undefined;
    this.tally(value, 1);
    while (this.counts.size > MAX_DISTINCT) this.coarsen();
  }

  /** Undefined until a value has been added. Of two middle values, the median is the larger. */
  summarise(): SpreadSummary | undefined {
    if (this.summary || this.count === 0) return this.summary;
    let below = 0;
    const median = Float64Array.from(this.counts.keys())
      .sort()
      .find((value) => {
        below += this.counts.get(value) ?? 0;
        return below > this.count / 2;
      });
    this.summary = { median: median ?? 0, worst: this.worst };
    return this.summary;
  }

  private tally(value: number, times: number): void {
    const unit = value < 2 ** this.bits ? 1 : 2 ** (Math.floor(Math.log2(value)) + 1 - this.bits);
    const kept = value - (value % unit);
    this.counts.set(kept, (this.counts.get(kept) ?? 0) + times);
  }

  private coarsen(): void {
    const { counts } = this;
    this.bits = Math.min(this.bits, Math.ceil(Math.log2(this.worst + 1))) - 1;
    this.counts = new Map();
    for (const [value, times] of counts) this.tally(value, times);
  }
}
