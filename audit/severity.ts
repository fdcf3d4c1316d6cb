import type { Severity } from "./types.ts";

export const SEVERITIES: readonly Severity[] = ["low", "medium", "high"];

export function rank(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}

export function highest(severities: readonly Severity[]): Severity {
  return severities.reduce((a, b) => (rank(b) > rank(a) ? b : a), "low");
}
