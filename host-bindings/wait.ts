import type { Clock } from "../devices/clock.ts";

/** What a host function returns to block its app. The host itself never blocks. */
export interface Wait {
  /** The clock's time at which the call gives up. */
  readonly until: number;
  /** The call's result if it times out. */
  readonly otherwise: number;
  /**
   * Called whenever anything may have changed. Returning a number ends the wait, with that as the
   * call's result.
   */
  readonly poll?: () => number | undefined;
}

export function sleep(clock: Clock, micros: number, result = 0): Wait {
  return { until: clock.micros + micros, otherwise: result, poll: undefined };
}

/** Tries at once, then until the time is up. A negative timeout waits for ever, and zero not at all. */
export function waitFor(
  clock: Clock,
  timeoutMs: number,
  otherwise: number,
  poll: () => number | undefined,
): number | Wait {
  const result = poll();
  if (result !== undefined || timeoutMs === 0) return result ?? otherwise;
  const until = timeoutMs < 0 ? Number.POSITIVE_INFINITY : clock.micros + timeoutMs * 1000;
  return { until, otherwise, poll };
}
