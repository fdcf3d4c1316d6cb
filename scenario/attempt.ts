import { DeviceError } from "../devices/errno.ts";
import { type ArmedCut, progressOf } from "../devices/power-supply.ts";
import type { FileWarning } from "../manifest/types.ts";
import type { Device } from "../runtime/device.ts";
import { formatTime } from "../runtime/explain.ts";
import { HangError } from "../runtime/hang-error.ts";
import { AkiraError } from "../support/errors.ts";
import { formatDuration, LONGEST_TIMER_MILLIS } from "../support/units.ts";
import type { WarningCode } from "../support/warnings.ts";
import { isExpectation, type PreparedStep, type Scenario } from "./format/scenario.ts";
import { Replay } from "./recording/replay.ts";
import { Retake } from "./recording/retake.ts";
import type { ScenarioFailure, ScenarioResult } from "./result.ts";
import {
  ExpectationFailed,
  type FailurePictures,
  type ScenarioRun,
  StepContext,
} from "./step-context.ts";
import { EndWatcher } from "./watch/ends.ts";

const DEFAULT_TIMEOUT_MILLIS = 120_000;

/** Something that may keep a scenario waiting, as a debugger does. */
export interface Overseer {
  /** Times the scenario's limit. Returns a function that cancels the timer. */
  setTimer(callback: () => void, millis: number): () => void;
  /** The boards are left as they are until the result settles. */
  onFailure(failure: ScenarioFailure, pictures?: FailurePictures): Promise<void>;
  /** Called once the steps have ended, whatever the verdict, while the boards are still open. */
  beforeClose?(): Promise<void>;
}

const NO_OVERSEER: Overseer = {
  setTimer(callback, millis) {
    const timer = setTimeout(callback, millis);
    return () => clearTimeout(timer);
  },
  onFailure: async () => undefined,
};

export interface AttemptOptions extends Pick<ScenarioRun, "mayUpdate"> {
  /** Record a recording's outputs anew, in place of failing on a difference. */
  readonly retake: boolean;
  readonly onStep?: (index: number) => void;
  readonly overseer?: Overseer;
}

/** One pass through a scenario's steps, on boards that have yet to run. It closes them afterwards. */
export class Attempt implements ScenarioRun {
  readonly mayUpdate: ScenarioRun["mayUpdate"];
  readonly replay?: Replay;
  private readonly contexts: StepContext[];
  private readonly ends: EndWatcher[];
  private readonly actions: (() => Promise<unknown>)[];
  private readonly warnings: FileWarning[] = [];
  private readonly lastChecks: { position: number; prepare(): (() => void) | undefined }[] = [];
  /** The position of the step that armed each power cut. */
  private readonly cuts = new Map<ArmedCut, number>();
  private readonly onStep: AttemptOptions["onStep"];
  private readonly overseer: Overseer;
  private position = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly devices: readonly Device[],
    { mayUpdate, retake, onStep, overseer = NO_OVERSEER }: AttemptOptions,
  ) {
    const { steps, recording } = scenario;
    this.mayUpdate = mayUpdate;
    this.onStep = onStep;
    this.overseer = overseer;
    this.contexts = devices.map((device) => new StepContext(device, this));
    this.ends = this.contexts.map(EndWatcher.of);
    this.replay = recording && new (retake ? Retake : Replay)(this.contextOf(0), recording);
    this.actions = steps.map(({ board, behaviour }) => {
      const context = this.contextOf(board);
      return "watch" in behaviour ? behaviour.watch(context) : () => behaviour(context);
    });
  }

  check(): void {
    const difference = this.replay?.failure();
    for (const ends of this.ends) {
      const { app, micros, end } = ends.unclaimedTrap() ?? {};
      if (micros === undefined || micros > (difference?.place.micros ?? micros)) continue;
      const isAnyAwaited = this.scenario.steps
        .slice(this.position)
        .some(({ kind }) => kind.name === "expect-trap");
      throw new ExpectationFailed(
        isAnyAwaited ? "no trap but one that expect-trap names" : "no trap",
        `${app} trapped: ${end?.trap?.cause}`,
        end?.trap?.remedy,
      );
    }
    if (difference) throw difference;
  }

  warn(code: WarningCode, message: string, remedy?: string): void {
    this.warnings.push({ code, file: this.scenario.file, line: this.step?.line, message, remedy });
  }

  atEnd(prepare: () => (() => void) | undefined): void {
    this.lastChecks.push({ position: this.position, prepare });
  }

  async play(): Promise<Pick<ScenarioResult, "failure" | "reports" | "warnings">> {
    const { lifetime } = this.contextOf(0).device;
    const { timeout = DEFAULT_TIMEOUT_MILLIS } = this.scenario;
    const late = (): Error =>
      new ExpectationFailed(
        `the scenario to end within ${formatDuration(timeout)} of wall-clock time`,
        "that it is still running",
        "If it needs longer, give it a timeout.",
      );
    const cancelTimer = this.overseer.setTimer(
      () => void lifetime.end(late()),
      Math.min(timeout, LONGEST_TIMER_MILLIS),
    );
    try {
      let failure = await this.failureIn(() => this.playSteps());
      const reports = await Promise.all(this.devices.map((device) => device.report()));
      cancelTimer();
      await this.overseer.beforeClose?.();
      failure ??= await this.failureIn(() => this.closeAndCheck());
      return { failure, reports, warnings: [...this.scenario.warnings, ...this.warnings] };
    } finally {
      cancelTimer();
      await lifetime.end();
    }
  }

  /** The step that is running, or else the last. */
  private get step(): PreparedStep | undefined {
    const { steps } = this.scenario;
    return steps[this.position] ?? steps.at(-1);
  }

  private contextOf(board: number): StepContext {
    return this.contexts[board] as StepContext;
  }

  private async playSteps(): Promise<void> {
    const { replay } = this;
    for (const [index, step] of this.scenario.steps.entries()) {
      const action = this.actions[index] as () => Promise<unknown>;
      this.onStep?.(index);
      if (step.at !== undefined) await this.waitUntil(step.at, step);
      await (replay && step.isLastScreen ? replay.lookAtLastScreen(action) : action());
      const { armed } = this.contextOf(step.board).device.power;
      if (armed && !this.cuts.has(armed)) this.cuts.set(armed, index);
      this.position++;
    }
    // Apps that the last step woke get to run, so that a trap there is not missed.
    await this.contextOf(0).wait(0);
    await replay?.finish();
    for (const { power } of this.devices) if (power.armed) this.missCut(power.armed);
  }

  /** A scenario whose cut never came has tested nothing. A recording only repeats such a run. */
  private missCut(cut: ArmedCut): void {
    const remedy = "Let more time pass, or lower the count. A count of 0 calls the cut off.";
    this.position = this.cuts.get(cut) ?? this.position;
    if (!this.replay) {
      throw new ExpectationFailed("the power to be cut", `only ${progressOf(cut)}`, remedy);
    }
    this.warn("power-cut-missed", `the power cut never came: it saw ${progressOf(cut)}`, remedy);
  }

  private waitUntil(micros: number, step: PreparedStep): Promise<void> {
    const context = this.contextOf(step.board);
    const now = context.device.clock.micros;
    if (now > micros && isExpectation(step)) {
      this.warn(
        "step-late",
        `the step is for ${formatTime(micros)}, but the steps before it take until ${formatTime(now)}`,
        "It was checked then. Move it up, or give it a later time.",
      );
    }
    return context.wait(Math.max(0, micros - now));
  }

  private async closeAndCheck(): Promise<void> {
    const checks = this.lastChecks.map(({ position, prepare }) => ({ position, run: prepare() }));
    await this.contextOf(0).device.close();
    for (const { position, run } of checks) {
      this.position = position;
      run?.();
    }
  }

  private async failureIn(work: () => Promise<void>): Promise<ScenarioFailure | undefined> {
    try {
      await work();
      return undefined;
    } catch (error) {
      const { expected, seen, remedy, place } = asFailedExpectation(error);
      const trapped = this.devices.find((device) => device.reportNow().trap);
      const device = trapped ?? this.contextOf(this.step?.board ?? 0).device;
      const {
        line = this.step?.line,
        step = this.step?.shown,
        micros = device.clock.micros,
      } = place;
      const situation = place.situation ?? device.describeSituation();
      const failure = { line, step, timeMs: micros / 1000, expected, seen, remedy, situation };
      await this.overseer.onFailure(failure, place.pictures);
      return failure;
    }
  }
}

/** Turns an error into a failed expectation. Rethrows it if it is no verdict on the app or the step. */
function asFailedExpectation(error: unknown): ExpectationFailed {
  if (error instanceof ExpectationFailed) return error;
  if (error instanceof HangError) {
    return new ExpectationFailed(
      "the app to keep making host calls",
      "that it is stuck in a loop",
      error.remedy,
    );
  }
  if (error instanceof DeviceError) {
    return new ExpectationFailed("the device to do it", `a refusal: ${error.message}`);
  }
  if (!(error instanceof AkiraError) || error.kind !== "input") throw error;
  return new ExpectationFailed(
    "the step to be carried out",
    `a refusal: ${error.message}`,
    error.remedy,
  );
}
