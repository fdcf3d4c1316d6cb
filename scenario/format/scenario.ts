import type { BoardPlan } from "../../runtime/boot.ts";
import type { Action, StepKind } from "../steps/define.ts";

export interface PreparedStep {
  readonly kind: StepKind;
  /** As it would be written, for messages. */
  readonly shown: string;
  readonly line: number;
  readonly board: number;
  /** The time to wait for first, in microseconds. */
  readonly at?: number;
  readonly action: Action;
}

/** A scenario that has been checked from end to end, with its apps read. */
export interface Scenario {
  readonly file: string;
  readonly name: string;
  readonly boards: readonly BoardPlan[];
  readonly steps: readonly PreparedStep[];
  readonly seed?: number;
  /** Wall-clock limits, in milliseconds. */
  readonly timeout?: number;
  readonly hangAfter?: number;
}

/** In place of the scenario's own. */
export interface Overrides {
  readonly firmware?: string;
  readonly board?: string;
}
