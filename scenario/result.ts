import type { FileWarning } from "../manifest/types.ts";
import type { Report } from "../runtime/report.ts";

export interface ScenarioFailure {
  /**
   * The line of the step that was running, or else of the last. In a recording, that of the first
   * difference.
   */
  readonly line?: number;
  readonly step?: string;
  readonly timeMs: number;
  readonly expected: string;
  readonly seen: string;
  readonly remedy?: string;
  /** Traps, denials and the last log lines, or the outputs before a difference. */
  readonly situation: string;
}

export interface ScenarioResult {
  readonly file: string;
  readonly name: string;
  readonly passed: boolean;
  readonly failure?: ScenarioFailure;
  /** One report for each board. */
  readonly reports: readonly Report[];
  /** Ways in which the scenario checks less than it seems to. */
  readonly warnings?: readonly FileWarning[];
  /** The images and recordings that were written. */
  readonly updated: readonly string[];
}
