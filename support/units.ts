import { AkiraError } from "./errors.ts";

/** A timer that is set for longer than this fires at once. */
export const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

/** Milliseconds, or text with a unit: `"250ms"`, `"1.5s"`, `"1h30m"`. */
export type Duration = number | string;

const MILLIS_PER_UNIT = new Map([
  ["us", 0.001],
  ["µs", 0.001],
  ["ms", 1],
  ["s", 1000],
  ["sec", 1000],
  ["m", 60_000],
  ["min", 60_000],
  ["h", 3_600_000],
  ["d", 86_400_000],
]);

/** A century: microseconds stay exact integers well past it. */
const MAX_MILLIS = 36_525 * 86_400_000;

/** Parses a duration that carries its unit, and returns milliseconds. */
export function parseDuration(text: string): number {
  const written = text.trim().toLowerCase();
  if (/^\d+(\.\d+)?$/.test(written)) {
    throw new AkiraError(
      `The duration '${text}' has no unit`,
      `Write ${written}s or ${written}ms.`,
    );
  }
  const term = /(\d+(?:\.\d+)?|\.\d+) ?([a-zµ]+) ?/y;
  let millis = 0;
  do {
    const [, amount, unit = ""] = term.exec(written) ?? [];
    millis += Number(amount) * (MILLIS_PER_UNIT.get(unit) ?? Number.NaN);
  } while (millis >= 0 && term.lastIndex < written.length);
  if (!(millis <= MAX_MILLIS)) {
    throw new AkiraError(
      `'${text}' is not a duration`,
      "Write a number and a unit, such as 250ms, 5s, 2m or 1h, of up to 100 years.",
    );
  }
  return millis;
}

export function toMillis(duration: Duration): number {
  if (typeof duration === "string") return parseDuration(duration);
  if (duration >= 0 && duration <= MAX_MILLIS) return duration;
  throw new AkiraError(`${duration} is not a duration`, "Give milliseconds, from 0 up.");
}

export function toMicros(duration: Duration): number {
  return Math.round(toMillis(duration) * 1000);
}

/** Returns the shortest exact spelling that `parseDuration` reads back. */
export function formatDuration(millis: number): string {
  const micros = Math.round(millis * 1000);
  if (micros > 0 && micros % 3_600_000_000 === 0) return `${micros / 3_600_000_000}h`;
  if (micros > 0 && micros % 60_000_000 === 0) return `${micros / 60_000_000}m`;
  return micros >= 1_000_000 ? `${micros / 1_000_000}s` : `${micros / 1000}ms`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  const power = Math.min(3, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${"KMG"[power - 1]}iB`;
}
