import type { EventLoop } from "../runtime/schedule/event-loop.ts";

/**
 * The timers are captured as this module loads, so that a test's fake timers do not stop the devices
 * that it runs.
 */
const { setImmediate, setTimeout, clearTimeout } = globalThis;
const { hrtime, nextTick } = process;

let blocker: Int32Array | undefined;

export const NODE_EVENT_LOOP: EventLoop = {
  now() {
    const [seconds, nanos] = hrtime();
    return seconds * 1e3 + nanos / 1e6;
  },
  // From a promise reaction, the next tick comes after all the others, and before any timer or I/O.
  afterPromises: (callback) => void Promise.resolve().then(() => nextTick(callback)),
  nextTurn: (callback) => void setImmediate(callback),
  setTimer(callback, millis) {
    const timer = setTimeout(callback, millis);
    return () => clearTimeout(timer);
  },
  block(millis) {
    blocker ??= new Int32Array(new SharedArrayBuffer(4));
    Atomics.wait(blocker, 0, 0, millis);
  },
};
