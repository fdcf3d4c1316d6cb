/**
 * An app's own work takes no app time. So one that never waits would stop the clock: its inputs would
 * never come, and no other app would run. Such an app pays, in microseconds, by this table.
 */

interface Cost {
  /** How many are free. The count starts again once the app has waited. */
  readonly free: number;
  /** After those, this many at a time cost `micros`. */
  readonly per: number;
  readonly micros: number;
}

export const CALL_COSTS = {
  /** A pixel, a log line or a C library call is one unit of work, and a shape is `SHAPE_WORK`. */
  work: { free: 2 ** 24, per: 4096, micros: 4096 },
  /** Any other call. */
  poll: { free: 10_000, per: 1, micros: 20 },
  /** A flush. Its price covers the frame's drawing, so that the frame rate stays even. */
  frame: { free: 100, per: 1, micros: 16_667 },
  /** A piece of a `Computation`. One of an inference takes a board about this long. */
  piece: { free: 1024, per: 1, micros: 20_000 },
  /** A `net_event_pop` that finds nothing, within 1 ms of the last. An event ends the wait early. */
  emptyNetPoll: { free: 2, per: 1, micros: 10_000 },
  /** A line that is dropped for the log rate. */
  droppedLog: { free: 0, per: 1, micros: 1000 },
  /** A start of one app within one instant, as when apps start each other and end. */
  start: { free: 1, per: 1, micros: 1000 },
  /** Instructions, where another app could run. The rate is about that of a device's interpreter. */
  fuel: { free: 2 ** 34, per: 100_000, micros: 10_000 },
} as const satisfies Record<string, Cost>;

export const SHAPE_WORK = 64;
