import { LONGEST_TIMER_MILLIS } from "../../support/units.ts";
import { queueTerminalWrites } from "../backlog.ts";

/**
 * What can end a command from outside: a signal, the wall-clock limit, a reader or a debugger that
 * has left, or a failure of the host's own, such as a full disk under standard output.
 */
export type Interruption =
  "interrupted" | "timeout" | "closed-pipe" | "debugger-left" | "host-failure";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;

/** `timeout` and `npm run` pass on a signal that the process also gets itself, so one comes twice. */
const SIGNAL_ECHO_MILLIS = 1000;

/** How long a reader has to take the rest of the output, once the command is told to end. */
const READER_GRACE_MILLIS = 1000;

let settle: (cause: Interruption) => void;
const first = new Promise<Interruption>((resolve) => {
  settle = resolve;
});
let firstCause: Interruption | undefined;
let isAwaited = false;
let isCtrlCLent = false;

export function after(millis: number, action: () => void): void {
  setTimeout(action, Math.min(millis, LONGEST_TIMER_MILLIS)).unref();
}

/**
 * Asks the command to save its files and end. Returns false if the command does not handle
 * interruptions.
 */
export function interrupt(cause: Interruption): boolean {
  firstCause ??= cause;
  settle(cause);
  return isAwaited;
}

export function interruptionSoFar(): Interruption | undefined {
  return firstCause;
}

/** Settles at the first interruption. Ctrl-C again, a second later, ends the process at once. */
export function interruption(timeoutMillis?: number): Promise<Interruption> {
  if (!isAwaited) {
    isAwaited = true;
    queueTerminalWrites();
    for (const signal of SIGNALS) process.on(signal, onSignal);
  }
  if (timeoutMillis !== undefined) after(timeoutMillis, () => interrupt("timeout"));
  return first;
}

/** While a program of ours has the terminal, Ctrl-C is meant for it alone. */
export function lendCtrlC(isLent: boolean): void {
  isCtrlCLent = isLent;
}

function onSignal(signal: NodeJS.Signals): void {
  if (signal === "SIGINT" && isCtrlCLent) return;
  interrupt("interrupted");
  // A second SIGHUP is no request to hurry, so it does not force an exit.
  if (signal !== "SIGHUP") after(SIGNAL_ECHO_MILLIS, () => process.off(signal, onSignal));
}

/**
 * Waits for a reader without limit, but only briefly after an interruption. Returns whether it read
 * everything.
 */
export function waitForReader(reading: Promise<unknown>): Promise<boolean> {
  const givenUp = new Promise<boolean>((resolve) => {
    void first.then(() => after(READER_GRACE_MILLIS, () => resolve(false)));
  });
  return Promise.race([reading.then(() => true), givenUp]);
}
