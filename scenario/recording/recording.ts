import { fields, flag, oneOf } from "../../support/shape.ts";
import { oneOrMore, span } from "../format/values.ts";
import type { Group } from "./groups.ts";
import { OUTPUT_KINDS, type Output, type OutputKind, type Step } from "./outputs.ts";

/** A replay is exact, so this only leaves room for a rebuild that shifts things a little. */
export const DEFAULT_TOLERANCE = "1ms";

export const readRecordingKeys = fields(
  { tolerance: span, until: span, ended: flag, ignore: oneOrMore(oneOf(OUTPUT_KINDS)) },
  "tolerance",
  "until",
);

/** A step with the key `recorded`. */
export type RecordedStep = { readonly line: number } & (
  | { readonly output: Output }
  | { readonly group: Group }
);

/** What a run must do again, whole and in order. Times are in microseconds. */
export interface Recording {
  /** How far each output may be from its time. */
  readonly tolerance: number;
  /** When the recorded run was cut off. */
  readonly until: number;
  /** Every app had ended by then, so nothing more could have come. */
  readonly ended?: boolean;
  readonly ignore?: readonly OutputKind[];
  readonly steps: readonly RecordedStep[];
  /** The line of the key `recording`. */
  readonly line: number;
}

/** Whether this is the step that looks at the screen when the recording ends. */
export function isLastScreen(step: Step, until: number): boolean {
  const looks = "expect-screen" in step || "expect-screen-checksum" in step;
  return looks && step.at !== undefined && span(step.at, "at") === until;
}
