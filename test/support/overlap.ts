/** Lets tests that mostly wait run at the same time, and still use the helpers that tidy up after them. */
import { AsyncLocalStorage } from "node:async_hooks";
import { aroundEach, describe, onTestFinished as onLatestTestFinished } from "vitest";

const running = new AsyncLocalStorage();

/** As Vitest's, which takes the test that started last for the caller's. */
export function onTestFinished(tidy) {
  (running.getStore()?.onTestFinished ?? onLatestTestFinished)(tidy);
}

/** A `describe` whose tests overlap. In place of `expect.poll`, they must use their context's or `vi.waitFor`. */
export function overlapping(name, define) {
  describe.concurrent(name, () => {
    aroundEach((run, context) => running.run(context, run));
    define();
  });
}
