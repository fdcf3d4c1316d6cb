import { printable } from "../../support/text.ts";
import { ExpectationFailed, type StepContext } from "../step-context.ts";
import { EndWatcher } from "../watch/ends.ts";
import { Comparison, type Difference, showOutput } from "./comparison.ts";
import { isTrap, LANES, type Lane, laneOf, listenForOutputs, type Output } from "./outputs.ts";
import type { RecordedStep, Recording } from "./recording.ts";
import { timeOf } from "./transcript.ts";

const HEADINGS: Record<Difference["kind"], string> = {
  early: "an output comes early",
  late: "an output comes late",
  extra: "an output is extra",
  missing: "an output is missing",
  different: "an output differs",
};

/** A run of a recording, whose outputs are compared with the recorded ones as they come. */
export class Replay {
  private readonly lanes: Record<Lane, Comparison>;

  constructor(
    protected readonly context: StepContext,
    protected readonly recording: Recording,
  ) {
    const steps = recording.steps.filter((step) =>
      "output" in step
        ? this.heeds(step.output)
        : !recording.ignore?.some((kind) => kind === step.group.lane),
    );
    const laneOfStep = (step: RecordedStep): Lane =>
      "group" in step ? step.group.lane : laneOf(step.output);
    const comparisonOf = (lane: Lane): Comparison =>
      new Comparison(
        recording,
        steps.filter((step) => laneOfStep(step) === lane),
      );
    this.lanes = { other: comparisonOf("other"), screen: comparisonOf("screen") };
    for (const step of steps) if ("output" in step && isTrap(step.output)) this.claim(step.output);
    listenForOutputs(context.device, (output) => this.heeds(output) && this.add(output));
    const stop = context.device.on("log-lost", () => {
      stop();
      if (recording.ignore?.includes("log")) return;
      context.run.warn(
        "log-incomplete",
        "some of the log was dropped or cut, so a change there goes unseen",
        "Have the app log less at once, and in shorter lines.",
      );
    });
  }

  /** Returns the first difference so far. */
  failure(): ExpectationFailed | undefined {
    const now = this.context.device.clock.micros;
    const [first] = LANES.flatMap((lane) => this.lanes[lane].differenceBy(now) ?? []).sort(
      (a, b) => a.micros - b.micros,
    );
    if (!first) return undefined;
    const { kind, micros, line, expected, seen, before } = first;
    const widen = /early|late/.test(kind)
      ? `, or widen the tolerance of ${timeOf(this.recording.tolerance)}`
      : "";
    const agreed = before.map((output) => `  ${printable(showOutput(output))}`);
    return new ExpectationFailed(expected, seen, `If that is right, run with --update${widen}.`, {
      line,
      micros,
      step: HEADINGS[kind],
      situation: agreed.length > 0 ? ["Before that, as recorded:", ...agreed].join("\n") : "",
    });
  }

  /** Called in place of the step that looks at the recording's last screen. */
  async lookAtLastScreen(step: () => Promise<unknown>): Promise<void> {
    // If the app has gone on, the last recorded frame was shown, and replaced by one after the
    // recording's end.
    if (!this.lanes.screen.hasGoneOn) await step();
  }

  /** Runs to the end of the recording, and on for as long as an output may still come. */
  async finish(): Promise<void> {
    await this.runUntil(this.recording.until);
    for (const lane of Object.values(this.lanes)) {
      while (lane.deadline !== undefined && lane.deadline > this.context.device.clock.micros) {
        await this.runUntil(lane.deadline);
      }
    }
  }

  protected add(output: Output): void {
    this.lanes[laneOf(output)].add(output);
    if (this.isDecided()) this.stop();
  }

  /** Whether a difference has been seen, and none can turn up that is earlier. */
  protected isDecided(): boolean {
    const lanes = Object.values(this.lanes);
    return lanes.some(
      ({ differedAt }) =>
        differedAt !== undefined && lanes.every((lane) => lane.isSettledBy(differedAt)),
    );
  }

  protected runUntil(micros: number): Promise<void> {
    return this.context.wait(Math.max(0, micros - this.context.device.clock.micros));
  }

  /** Ends the wait that is under way, which then finds the failure. A closed board has none. */
  private stop(): void {
    this.context.device.clock.pauseWhenSettled().catch(() => undefined);
  }

  private heeds(output: Output): boolean {
    return isTrap(output) || !this.recording.ignore?.includes(output.kind);
  }

  /** A recorded trap is no failure by itself. Its time is compared as any output's is. */
  private claim({ step }: Output): void {
    EndWatcher.of(this.context).want(
      ({ app, end }) => end?.trap?.cause === step["expect-trap"] && (step.app ?? app) === app,
    );
  }
}
