/** What a search gives its caller. */
import type { CallRecord } from "../../runtime/events.ts";
import type { WrittenStep } from "../format/write.ts";

/** The gravest first. */
export const FINDING_KINDS = ["trap", "hang", "failure", "leak", "loss", "denial"] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

export type Steps = readonly WrittenStep[];

export interface Finding {
  readonly kind: FindingKind;
  readonly summary: string;
  /** Returns the text of the smallest scenario that shows the fault, for a file in that folder. */
  scenario(folder: string): string;
}

/** A host call, and the index of the step that it was made during. */
export interface ExploredCall extends CallRecord {
  readonly step: number;
}
