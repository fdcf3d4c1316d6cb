/** What can end a command from outside. */
export type Interruption = "interrupted" | "timeout";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `setTimeout` takes anything longer for 1 ms. */
const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

export function after(millis: number, action: () => void): void {
  setTimeout(action, Math.min(millis, LONGEST_TIMER_MILLIS)).unref();
}

/** Settles on Ctrl-C, or when the wall-clock limit is up. A second Ctrl-C ends the process at once. */
export function interruption(timeoutMillis?: number): Promise<Interruption> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.once(signal, () => resolve("interrupted"));
    if (timeoutMillis !== undefined) after(timeoutMillis, () => resolve("timeout"));
  });
}
