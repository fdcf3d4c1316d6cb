import { scoped } from "../../support/scoped.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { Handles } from "../handles.ts";
import { i32 } from "../params.ts";

const env = family("timer", { needs: "timer", fidelity: "exact" });

/** A timer's start and stop, in whole milliseconds of uptime. */
interface Stopwatch {
  started: number;
  /** Undefined while the timer runs. */
  stopped: number | undefined;
}

const timersOf = scoped(
  () =>
    new Handles<Stopwatch>({
      kind: "timer",
      capacity: 8,
      full: "ENOMEM",
      unknown: "EINVAL",
      foreign: "EPERM",
    }),
);

const BAD_HANDLE = { EINVAL: "there is no such timer", EPERM: "it is another app's" };

function stopwatch({ app, board }: Context, handle: number): Stopwatch {
  return timersOf(board).get(app, handle);
}

function now(context: Context): number {
  return Math.floor(context.uptime() / 1000);
}

export const TIMER = [
  env({
    name: "timer_create",
    doc: "Makes a stopwatch that reads 0, and returns its handle.",
    params: {},
    errors: { ENOMEM: "all 8, which apps share, are taken" },
    run: ({ app, board }) => timersOf(board).open(app, () => ({ started: 0, stopped: 0 })),
  }),
  env({
    name: "timer_start",
    doc: "Starts a stopwatch from 0.",
    params: { handle: i32 },
    errors: BAD_HANDLE,
    run(context, { handle }) {
      const timer = stopwatch(context, handle);
      timer.started = now(context);
      timer.stopped = undefined;
    },
  }),
  env({
    name: "timer_stop",
    doc: "Freezes a stopwatch.",
    params: { handle: i32 },
    errors: BAD_HANDLE,
    run(context, { handle }) {
      stopwatch(context, handle).stopped ??= now(context);
    },
  }),
  env({
    name: "timer_elapsed",
    doc: "A stopwatch's milliseconds, cut to 31 bits.",
    params: { handle: i32 },
    errors: BAD_HANDLE,
    run(context, { handle }) {
      const { started, stopped = now(context) } = stopwatch(context, handle);
      return (stopped - started) & 0x7fffffff;
    },
  }),
  env({
    name: "timer_free",
    doc: "Gives a stopwatch back.",
    params: { handle: i32 },
    errors: BAD_HANDLE,
    run: ({ app, board }, { handle }) => timersOf(board).close(app, handle),
  }),
];
