import type { Effort } from "../../host-bindings/define.ts";

/** Work is counted in batches of this many units, which keeps drawing cheap. */
export const WORK_BATCH = 4096;

export function workUnitsOf(effort: Effort): number {
  return effort === "shape" ? 64 : 1;
}

/** How many are free while no time passes, and what each further one costs in microseconds. */
const TARIFF = {
  batch: { free: 2 ** 24 / WORK_BATCH, cost: WORK_BATCH },
  poll: { free: 10_000, cost: 20 },
  frame: { free: 100, cost: 16_667 },
};

/**
 * Host calls take no app time, so an app that polls or flushes without ever waiting would stop the
 * clock, and its inputs would never come. Such an app starts to pay.
 */
export class EffortMeter {
  private spent = { batch: 0, poll: 0, frame: 0 };

  /** The microseconds that this call, or this batch of work, costs. */
  charge(item: keyof typeof TARIFF): number {
    const { free, cost } = TARIFF[item];
    if (++this.spent[item] <= free) return 0;
    // A frame's price covers its drawing, so that the frame rate stays even.
    if (item === "frame") this.spent.batch = 0;
    return cost;
  }

  /** The app has let time pass of its own accord. */
  rest(): void {
    this.spent.batch = this.spent.poll = this.spent.frame = 0;
  }
}
