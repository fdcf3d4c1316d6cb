import type { Effort } from "../../host-bindings/define.ts";

/** Calls of `work` are counted in batches, which keeps drawing cheap. */
export const WORK_BATCH = 4096;

/** How many calls are free while no time passes, and what each further one costs in microseconds. */
const TARIFF: Record<Effort, { readonly free: number; readonly cost: number }> = {
  work: { free: 2 ** 24 / WORK_BATCH, cost: WORK_BATCH },
  poll: { free: 10_000, cost: 20 },
  frame: { free: 100, cost: 16_667 },
};

/**
 * Host calls take no app time, so an app that polls or flushes without ever waiting would stop the
 * clock, and its inputs would never come. Such an app starts to pay.
 */
export class EffortMeter {
  private spent = { work: 0, poll: 0, frame: 0 };

  /** The microseconds that this call, or this batch of work, costs. */
  charge(effort: Effort): number {
    const { free, cost } = TARIFF[effort];
    return ++this.spent[effort] > free ? cost : 0;
  }

  /** The app has let time pass of its own accord. */
  rest(): void {
    this.spent.work = this.spent.poll = this.spent.frame = 0;
  }
}
