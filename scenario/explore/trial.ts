import type { Report } from "../../runtime/report.ts";
import type { FlashLog } from "./flash-log.ts";
import type { Observation } from "./observer.ts";
import type { FindingKind, Steps } from "./results.ts";

export interface Verdict {
  readonly kind: FindingKind;
  /** What is wrong. Two verdicts are one fault if this is the same. */
  readonly summary: string;
  /** The steps of a whole scenario that fails for this reason. */
  readonly steps: Steps;
}

/** What a sequence of moves is tried under. */
export interface Conditions {
  readonly uptime?: string;
  /** Steps to take before the app starts. */
  readonly opening?: Steps;
  /** The conditions in words, for a finding: "after a power cut". */
  readonly occasion?: string;
  /** A sentence for the saved scenario's comment. */
  readonly note?: string;
}

export interface Played {
  readonly passed: boolean;
  readonly report: Report;
  readonly flash: Pick<FlashLog, "changes" | "unclosedSince">;
  readonly observation: Observation;
}

/** One sequence, and how the app fared with it and without. */
export interface Trial extends Played {
  /** The moves, with time to start before them, and time to react after them. */
  readonly steps: Steps;
  readonly conditions: Conditions;
  /** The report of a run with no moves at all. */
  readonly calm: Report;
  /** Plays other steps from the same uptime. */
  play(steps: Steps): Promise<Played>;
}

export type Oracle = (trial: Trial) => Verdict | undefined | Promise<Verdict | undefined>;

export function seconds(count: number): string {
  return `${Math.ceil(count)}s`;
}
