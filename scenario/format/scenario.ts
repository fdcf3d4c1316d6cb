import type { FileWarning } from "../../manifest/types.ts";
import type { Analysis, Mode } from "../../project/types.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import type { Recording } from "../recording/recording.ts";
import type { Behaviour, StepKind } from "../steps/define.ts";

export interface PreparedStep {
  readonly kind: StepKind;
  /** The step as it would be written, for messages. */
  readonly shown: string;
  readonly line: number;
  readonly board: number;
  /** The time to wait for first, in microseconds. */
  readonly at?: number;
  readonly behaviour: Behaviour;
  /** The step checks the screen at the time when the recording ends. */
  readonly isLastScreen?: boolean;
}

export function isExpectation({ kind }: Pick<PreparedStep, "kind">): boolean {
  return kind.name.startsWith("expect-");
}

/** A scenario that has been checked from end to end, with its apps read. */
export interface Scenario {
  readonly file: string;
  readonly name: string;
  readonly boards: readonly BoardPlan[];
  readonly steps: readonly PreparedStep[];
  readonly recording?: Recording;
  readonly warnings: readonly FileWarning[];
  readonly seed?: number;
  /** Wall-clock limits, in milliseconds. */
  readonly timeout?: number;
  readonly hangAfter?: number;
}

/** Options that replace the scenario's own. */
export interface Overrides {
  /** @internal What to build projects for. */
  readonly analyses?: readonly Analysis[];
  /** @internal */
  readonly mode?: Mode;
  readonly sanitize?: boolean;
  readonly firmware?: string;
  readonly board?: string;
}
