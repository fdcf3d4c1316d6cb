import type { EventLoop } from "../runtime/schedule/event-loop.ts";

/** Yields by posting messages to itself, since a browser stretches a nested timer to 4 ms. */
export function pageEventLoop(): EventLoop {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => waiting.shift()?.();
  const nextTurn = (callback: () => void): void => {
    waiting.push(callback);
    port2.postMessage(null);
  };
  return {
    now: () => performance.now(),
    afterPromises: nextTurn,
    nextTurn,
    setTimer(callback, millis) {
      // A browser rounds down, and the run would then spin through the rest.
      const timer = setTimeout(callback, Math.ceil(millis));
      return () => clearTimeout(timer);
    },
  };
}
