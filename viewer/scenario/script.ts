import type { Device } from "../../runtime/device.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import type { ScenarioFailure, ScenarioResult } from "../../scenario/result.ts";
import type { FailurePictures } from "../../scenario/step-context.ts";
import { printable, printableLines, shortened } from "../../support/text.ts";
import type { ScenarioStatus } from "../protocol.ts";
import { Trail } from "../rewind/trail.ts";
import type { Script } from "../session.ts";
import { HeldPace } from "./held-pace.ts";

/** A recording can have 40,000 steps, so the page gets those within about this many of the one under way. */
const STEPS_AROUND = 100;
const MAX_STEP_LENGTH = 200;
const MAX_TEXT_LENGTH = 4000;

/** One run of a scenario, as the page is told of it. */
export class ScenarioScript implements Script {
  readonly pace: HeldPace;
  pictures?: FailurePictures;
  private readonly steps = new Trail();
  private result?: Pick<ScenarioResult, "failure">;
  /** The step that failed, or the count of steps if none did. */
  private endedAt?: number;

  /** `onContinue` is called when the user has seen enough of the verdict. */
  constructor(
    private readonly scenario: Scenario,
    private readonly device: Device,
    private readonly options: { readonly isLast: boolean; onContinue(): void },
  ) {
    this.pace = new HeldPace(device);
  }

  noteStep(index: number): void {
    this.steps.add(this.device.clock.micros, index);
  }

  conclude({ failure }: Pick<ScenarioResult, "failure">): void {
    this.result = { failure: failure && fitToShow(failure) };
    const { steps } = this.scenario;
    this.endedAt = steps.length;
    if (!failure) return;
    // A check at the very end blames an earlier step, and a recording a line that is no step.
    const reached = this.stepAt(this.device.clock.micros);
    const blamed = steps.findLastIndex(({ line }, at) => line === failure.line && at <= reached);
    this.endedAt = blamed < 0 ? reached : blamed;
  }

  status(micros?: number): ScenarioStatus {
    const { result } = this;
    const { name, file, steps } = this.scenario;
    const now = this.endedAt ?? this.stepAt(this.device.clock.micros);
    const at = micros === undefined ? now : this.stepAt(micros);
    // The window moves in jumps, so that the list stays still.
    const first = Math.max(0, (Math.round(at / STEPS_AROUND) - 1) * STEPS_AROUND);
    return {
      name: printable(name),
      file: printable(file),
      steps: steps.slice(first, first + 2 * STEPS_AROUND).map(({ line, shown }) => ({
        line,
        text: printable(shortened(shown, MAX_STEP_LENGTH)),
      })),
      first,
      count: steps.length,
      at,
      verdict: result && (result.failure ? "failed" : "passed"),
      failure: result?.failure,
      hasPictures: this.pictures !== undefined,
      isLast: this.options.isLast,
    };
  }

  async obey(order: "hurry" | "continue"): Promise<void> {
    if (order === "hurry") await this.pace.hurry();
    else if (this.result) this.options.onContinue();
  }

  private stepAt(micros: number): number {
    return this.steps.valueAt(micros) ?? 0;
  }
}

function fitToShow(failure: ScenarioFailure): ScenarioFailure {
  const fit = (text: string): string => printableLines(shortened(text, MAX_TEXT_LENGTH));
  const { step, expected, seen, remedy, situation } = failure;
  return {
    ...failure,
    step: step && fit(step),
    expected: fit(expected),
    seen: fit(seen),
    remedy: remedy && fit(remedy),
    situation: fit(situation),
  };
}
