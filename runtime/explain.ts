/** Describes calls, traps and runs in words. App-supplied text is made printable. */
import { counted, printable } from "../support/text.ts";
import type { BlockEvent, CallRecord, StackFrame, TrapReport } from "./events.ts";
import type { Report } from "./report.ts";

const FRAMES_SHOWN = 10;
const LOG_LINES_SHOWN = 5;

/** Formats a time in seconds, to the millisecond, or to the microsecond where that shows more. */
export function formatTime(micros: number): string {
  return `${(micros / 1_000_000).toFixed(micros % 1000 === 0 ? 3 : 6)}s`;
}

export function describeCall({ name, args, result, verdict }: CallRecord): string {
  const outcome = result === undefined ? "" : ` = ${result}`;
  return printable(`${name}(${args})${outcome}${verdict === "denied" ? " denied" : ""}`);
}

function describeStack(stack: readonly StackFrame[], indent: string): string[] {
  const frames = stack.slice(0, FRAMES_SHOWN).map((frame) => `${indent}in ${describeFrame(frame)}`);
  return stack.length > FRAMES_SHOWN ? [...frames, `${indent}…`] : frames;
}

export function describeFrame({ name, offset, source }: StackFrame): string {
  return `${printable(name)} (${source ? printable(source) : `0x${offset.toString(16)}`})`;
}

function describeBlockEvent(what: string, { micros, stack }: BlockEvent): string[] {
  return [`  ${what} at ${formatTime(micros)}:`, ...describeStack(stack, "    ")];
}

/** Describes a trap. The first line says what happened, and the rest where. */
export function describeTrap(app: string, trap: TrapReport): string {
  const { cause, micros, stack, lastCalls, sanitizer } = trap;
  const { address = 0, size = 0, freed, allocated } = sanitizer?.block ?? {};
  const block = `The block of ${counted(size, "byte")} at 0x${address.toString(16)}`;
  const calls = lastCalls.map((call) => `    ${formatTime(call.micros)}  ${describeCall(call)}`);
  return [
    `${printable(app)} trapped at ${formatTime(micros)}: ${printable(cause)}`,
    ...describeStack(stack, "  "),
    ...(freed ? describeBlockEvent(`${block} was freed`, freed) : []),
    ...(allocated ? describeBlockEvent(`${freed ? "It" : block} was allocated`, allocated) : []),
    ...(calls.length > 0 ? ["  Last host calls:", ...calls] : []),
  ].join("\n");
}

/**
 * Explains why an expectation may have failed: how the apps ended, what was denied, what was last
 * logged.
 */
export function describeSituation({ apps, denied }: Report, log: readonly string[]): string {
  const endings = apps.flatMap(({ app, outcome, trap }) => {
    if (trap) return [describeTrap(app, trap)];
    return outcome === "returned" ? [`${printable(app)} has returned.`] : [];
  });
  const refused = Object.keys(denied);
  const lines = log.slice(-LOG_LINES_SHOWN).map((line) => `  ${printable(line).slice(0, 200)}`);
  return [
    ...endings,
    ...(refused.length > 0 ? [`Denied so far: ${printable(refused.join(", "))}.`] : []),
    ...(lines.length > 0 ? ["Last log lines:", ...lines] : ["Nothing has been logged."]),
  ].join("\n");
}
