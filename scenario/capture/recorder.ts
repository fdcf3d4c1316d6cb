import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Answer } from "../../devices/tape.ts";
import type { Device } from "../../runtime/device.ts";
import { writeFileAtomic } from "../../support/files.ts";
import { formatDuration } from "../../support/units.ts";
import { formatScenario, launchKeys, type Origin, pathFrom } from "../format/write.ts";
import { MAX_SCENARIO_BYTES } from "../format/yaml.ts";
import { checksumOf } from "../screen-compare.ts";
import { stepFor } from "./input-steps.ts";

/** Past this only inputs are kept, and how the run ends. */
const MAX_EXPECTATIONS = 2000;
/** So that the file stays within the format's limits, on tokens as well as on size. */
const MAX_BYTES = MAX_SCENARIO_BYTES / 5;
/** An expectation waits 5 s by itself. One further off than this is given its time. */
const LONGEST_WAIT_MICROS = 4_000_000;

type Step = Record<string, unknown>;

interface Entry {
  readonly micros: number;
  step: Step;
  readonly isInput: boolean;
}

export interface RecordingOrigin extends Origin {
  /** A CSV that was played from the start, before the recorder was attached. */
  readonly sensorLog?: string;
  /** The radio's chip, if that was chosen before the recorder was attached. */
  readonly radio?: string;
}

/**
 * Keeps every outside input with its time, and what the apps did as expectations. The device must be in
 * virtual or paced time, and must not have run yet.
 */
export class Recorder {
  private readonly entries: Entry[] = [];
  private readonly opening: Step[] = [];
  private readonly answers: Record<string, [string, Answer][]> = {};
  /** What is already expected of this instant, since only a signal's last value in one can be seen. */
  private readonly latest = new Map<string, Entry>();
  private expectations = 0;
  private bytes = 0;
  private cutAt?: number;

  static async attach(device: Device, origin: RecordingOrigin): Promise<Recorder> {
    const recorder = new Recorder(device, origin);
    if (origin.data !== undefined) await recorder.keepStoredData();
    return recorder;
  }

  private constructor(
    private readonly device: Device,
    private readonly origin: RecordingOrigin,
  ) {
    const denied = new Set<string>();
    device.on("input", ({ micros, part, input }) => this.addInput(micros, stepFor(part, input)));
    device.on(
      "reboot",
      ({ micros, reason }) => reason === "requested" && this.addInput(micros, { reboot: true }),
    );
    device.on("answer", ({ micros, call, answer }) => {
      if (!this.hasRoom(micros, [call, answer])) return;
      this.answers[call] ??= [];
      this.answers[call].push([timeOf(micros), answer]);
    });
    device.on(
      "log",
      ({ micros, text }) =>
        text && this.expect(micros, { "expect-log": text.startsWith("/") ? { text } : text }),
    );
    device.on("pin", ({ micros, pin, level }) =>
      this.expectLevel(micros, `pin ${pin}`, { "expect-pin": { [pin]: level } }),
    );
    device.on("pwm", ({ micros, channel, hertz, duty }) =>
      this.expectLevel(micros, `pwm ${channel}`, { "expect-pwm": { [channel]: { hertz, duty } } }),
    );
    for (const type of ["packet", "uart", "mqtt"] as const) {
      device.on(
        type,
        ({ micros, hex }) => hex && this.expect(micros, { [`expect-${type}`]: { hex } }),
      );
    }
    device.on(
      "denied",
      ({ micros, name }) =>
        denied.size < denied.add(name).size && this.expect(micros, { "expect-denied": name }),
    );
    device.on("app", ({ micros, end }) => {
      if (end?.trap) this.add({ micros, isInput: false, step: { "expect-trap": end.trap.cause } });
      else if (end?.ending === "returned") this.expect(micros, { "expect-exit": end.value ?? 0 });
    });
  }

  /** The run so far, for a file in `folder`. The screen is expected by that image, or else by checksum. */
  async format(folder: string, image?: string): Promise<string> {
    const { device, origin, cutAt } = this;
    const { micros, frames } = device.link;
    const screen = image
      ? { "expect-screen": image }
      : { "expect-screen-checksum": checksumOf(await device.screen()) };
    const last = {
      ...(frames > 0 && cutAt === undefined ? screen : { wait: "0s" }),
      at: timeOf(cutAt ?? micros),
    };
    const played =
      origin.sensorLog === undefined ? [] : [{ sensors: pathFrom(folder, origin.sensorLog) }];
    const answers = Object.keys(this.answers).length > 0 ? this.answers : undefined;
    const chosen = origin.radio === undefined ? [] : [{ radio: { chip: origin.radio } }];
    const steps = [...this.opening, ...chosen, ...played, ...timed(this.entries), last];
    const comment =
      "A recorded run. Keep the expectations that matter, and change those that show a fault.";
    return formatScenario(
      { ...launchKeys(origin, folder), offline: true, answers, steps },
      comment,
    );
  }

  /** Writes the scenario, and the last screen beside it. A pipe or a terminal has no place beside it. */
  async save(file: string): Promise<void> {
    if (existsSync(file) && !statSync(file).isFile()) {
      return writeFileAtomic(file, await this.format("."));
    }
    const image = `${file.replace(/(\.akira)?\.ya?ml$/i, "")}.png`;
    if (this.device.link.frames > 0) await (await this.device.screen()).save(image);
    writeFileAtomic(file, await this.format(dirname(file), basename(image)));
  }

  private async keepStoredData(): Promise<void> {
    const { device } = this;
    const apps = (await device.apps.list()).map(({ name }) => name);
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

  private addInput(micros: number, step: Step | null): void {
    if (step) this.add({ micros, step, isInput: true });
  }

  private expect(micros: number, step: Step): Entry {
    const entry = { micros, step, isInput: false };
    // Closing switches outputs off. That is not the app's doing, and a replay would wait for it in vain.
    if (this.device.link.client.isOpen && this.expectations++ < MAX_EXPECTATIONS) this.add(entry);
    return entry;
  }

  private expectLevel(micros: number, signal: string, step: Step): void {
    const earlier = this.device.link.client.isOpen ? this.latest.get(signal) : undefined;
    if (earlier?.micros === micros) earlier.step = step;
    else this.latest.set(signal, this.expect(micros, step));
  }

  private add(entry: Entry): void {
    if (entry.isInput) this.latest.clear();
    if (this.hasRoom(entry.micros, entry.step)) this.entries.push(entry);
  }

  private hasRoom(micros: number, value: unknown): boolean {
    if (this.cutAt !== undefined) return false;
    this.bytes += JSON.stringify(value).length + 20;
    if (this.bytes <= MAX_BYTES) return true;
    this.cutAt = micros;
    this.device.link.warn(
      `The recording is full, and ends at ${timeOf(micros)}`,
      "Record a shorter run.",
    );
    return false;
  }
}

function timeOf(micros: number): string {
  return formatDuration(micros / 1000);
}

function timed(entries: readonly Entry[]): Step[] {
  let known = Number.NEGATIVE_INFINITY;
  return entries.map(({ micros, step, isInput }) => {
    if (!isInput && micros - Math.max(0, known) <= LONGEST_WAIT_MICROS) return step;
    known = micros;
    return { ...step, at: timeOf(micros) };
  });
}
