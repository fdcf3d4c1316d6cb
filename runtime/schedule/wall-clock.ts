/** Taken as this module loads, so that a test's fake timers do not stop the devices that it runs. */
export const { setImmediate, setTimeout, clearTimeout } = globalThis;
export const { nextTick } = process;
const { hrtime } = process;

/** Milliseconds from some fixed moment. */
export function wallMillis(): number {
  const [seconds, nanos] = hrtime();
  return seconds * 1e3 + nanos / 1e6;
}
