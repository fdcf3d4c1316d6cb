import type { Answer } from "../../devices/tape.ts";
import type { LoggedChange } from "../../runtime/changes.ts";
import type { Device } from "../../runtime/device.ts";
import { AkiraError } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";
import type { WarningCode } from "../../support/warnings.ts";
import { launchKeys, type Origin, type PathNamer } from "../format/origin.ts";
import { formatScenario, MAX_SCENARIO_BYTES } from "../format/write.ts";
import {
  haveAppsEnded,
  isTrap,
  listenForOutputs,
  type Output,
  type Step,
} from "../recording/outputs.ts";
import { DEFAULT_TOLERANCE } from "../recording/recording.ts";
import {
  interleave,
  STEP_OVERHEAD_BYTES,
  type TimedStep,
  Transcript,
  timeOf,
} from "../recording/transcript.ts";
import { checksumOf } from "../screen-checksum.ts";
import { ChangeSteps } from "./change-steps.ts";
import { stepFor } from "./input-steps.ts";

/** This limit keeps the file within the format's own, on tokens as well as on size. */
const MAX_BYTES = MAX_SCENARIO_BYTES / 5;

const COMMENT = `A recorded run. A replay must give each output that is marked "recorded", in order, at its time
give or take the tolerance, and no other. akira test --update accepts new behaviour.`;

export interface RecordingOrigin extends Origin {
  /** A CSV that was played from the start, before the recorder was attached. */
  readonly sensorLog?: string;
  /** The radio's chip, if that was chosen before the recorder was attached. */
  readonly radio?: string;
}

/**
 * Records every change from outside, and every output of the apps, with its time. The device must be
 * in virtual or paced time, and must not have run yet.
 */
export class Recorder {
  private readonly opening: Step[] = [];
  private readonly inputs: TimedStep[] = [];
  private readonly answers: Record<string, [string, Answer][]> = {};
  private readonly transcript = new Transcript();
  /** The latest instant's outputs since the device began to close. */
  private closing: Output[] = [];
  private readonly changeSteps: ChangeSteps;
  private readonly cautions: string[] = [];
  private isInexact = false;
  private inputBytes = 0;
  private cutAt?: number;

  static async attach(device: Device, origin: RecordingOrigin): Promise<Recorder> {
    const recorder = new Recorder(device, origin);
    if (origin.data !== undefined) await recorder.keepStoredData();
    return recorder;
  }

  private constructor(
    readonly device: Device,
    private readonly origin: RecordingOrigin,
  ) {
    this.changeSteps = new ChangeSteps(device.setup);
    device.on("change", (entry) => this.addChange(entry));
    device.on("answer", ({ micros, call, answer }) => {
      if (!this.hasRoom(micros, [call, answer])) return;
      this.answers[call] ??= [];
      this.answers[call].push([timeOf(micros), answer]);
    });
    listenForOutputs(device, (output) => this.addOutput(output));
  }

  /**
   * Returns the run so far as a scenario. It expects the last screen by that image, or else by
   * checksum.
   */
  async format(nameOf: PathNamer, image?: string): Promise<string> {
    const { device, origin } = this;
    const { micros } = device.clock;
    const { frames } = device.display;
    this.keepClosingOutputs(micros);
    const { cutAt } = this;
    const outputs = this.transcript.steps();
    const until = timeOf(cutAt ?? micros);
    const ended = (cutAt === undefined && haveAppsEnded(device)) || undefined;
    const screen = image
      ? { "expect-screen": image }
      : { "expect-screen-checksum": checksumOf(await device.screen()) };
    const last = { ...(frames > 0 && cutAt === undefined ? screen : { wait: "0s" }), at: until };
    if (!this.transcript.hasBehaviour) {
      device.warn(
        "expects-nothing",
        "The recording expects nothing, since the app gave no output",
        "Record a run in which it logs, draws or drives something.",
      );
    }
    const played = origin.sensorLog === undefined ? [] : [{ sensors: nameOf(origin.sensorLog) }];
    const answers = Object.keys(this.answers).length > 0 ? this.answers : undefined;
    const chosen = origin.radio === undefined ? [] : [{ radio: { chip: origin.radio } }];
    const timed = interleave(this.inputs, outputs).map(({ step }) => step);
    const steps = [...this.opening, ...chosen, ...played, ...timed, last];
    const recording = { tolerance: DEFAULT_TOLERANCE, until, ended };
    return formatScenario(
      { ...launchKeys(origin, nameOf), offline: true, recording, answers, steps },
      [COMMENT, ...this.cautions].join("\n"),
    );
  }

  private async keepStoredData(): Promise<void> {
    const { device } = this;
    const apps = (await device.apps.list()).map(({ name }) => name);
    this.changeSteps.noteInstalled(apps);
    const settings = await device.inspect("settings");
    if (Object.keys(settings).length > 0) this.opening.push({ setting: settings });
    for (const { app, path } of (await device.inspect("files")).filter((file) =>
      apps.includes(file.app),
    )) {
      const step = stepFor("files", {
        action: "put",
        app,
        path,
        data: await device.send("files", { action: "read", app, path }),
      });
      if (step && this.hasRoom(0, step)) this.opening.push(step);
    }
  }

  private addChange(entry: LoggedChange): void {
    const { micros, position, change } = entry;
    if (this.cutAt !== undefined) return;
    let step: Step | null;
    try {
      step = this.changeSteps.stepFor(entry);
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.cut(micros, `cannot repeat '${change.action}' (${error.message})`);
      return;
    }
    if (position.kind === "frame" || position.kind === "wall-clock") this.noteInexact(micros);
    if (!step || !this.hasRoom(micros, step)) return;
    // `at` would first run the apps that are due, and they had not run.
    const at = position.kind === "immediate" ? undefined : timeOf(micros);
    this.inputs.push({ micros, step: { ...step, at } });
  }

  private noteInexact(micros: number): void {
    if (this.isInexact) return;
    this.isInexact = true;
    this.caution(
      "recording-inexact",
      `The input at ${timeOf(micros)} came before the apps had finished that instant, and a replay gives it after`,
      "If the replay fails, accept its outputs with akira test --update.",
    );
  }

  private addOutput(output: Output): void {
    this.keepClosingOutputs(isTrap(output) ? Number.POSITIVE_INFINITY : output.micros);
    if (this.device.lifetime.isOpen || isTrap(output)) this.keep(output);
    else this.closing.push(output);
  }

  /**
   * Closing stops apps and switches outputs off, which a replay would wait for in vain. That happens in
   * the run's last instant, so outputs that were on their way from before `micros` are the apps' own.
   */
  private keepClosingOutputs(micros: number): void {
    if ((this.closing[0]?.micros ?? micros) >= micros) return;
    for (const output of this.closing) this.keep(output);
    this.closing = [];
  }

  private keep(output: Output): void {
    if (this.hasRoom(output.micros)) this.transcript.add(output);
  }

  private hasRoom(micros: number, input?: unknown): boolean {
    if (this.cutAt !== undefined) return false;
    if (input) this.inputBytes += JSON.stringify(input).length + STEP_OVERHEAD_BYTES;
    if (this.inputBytes + this.transcript.bytes <= MAX_BYTES) return true;
    this.cut(micros, "is full", "Record a shorter run.");
    return false;
  }

  private cut(micros: number, why: string, remedy?: string): void {
    this.cutAt = micros;
    this.caution("capture-cut", `The recording ${why}, and ends at ${timeOf(micros)}`, remedy);
  }

  /** Warns now, and again in the file's opening comment. */
  private caution(code: WarningCode, message: string, remedy?: string): void {
    this.cautions.push(`${printable(message)}.`);
    this.device.warn(code, message, remedy);
  }
}
