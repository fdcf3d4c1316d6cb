import { resolve } from "node:path";
import type { Hardware } from "../../devices/hardware.ts";
import { isFile, realPath } from "../../project/paths.ts";
import type { Device } from "../../runtime/device.ts";
import type { Profiler } from "../../runtime/profiler/profiler.ts";
import type { Report } from "../../runtime/report.ts";
import type { RecordingOrigin } from "../../scenario/capture/recorder.ts";
import { AkiraError } from "../../support/errors.ts";
import { jsonText, printable } from "../../support/text.ts";
import { checkOutputPath, extensionOf } from "../output-path.ts";
import { reportError, warn } from "../terminal.ts";
import type { RunFlags } from "./flags.ts";
import { writeOutput } from "./write-output.ts";

/** A device that has yet to run. */
export interface StartedRun {
  readonly device: Device;
  readonly profiler?: Profiler;
  /** Given if the outputs have been prepared already, as they must be before a replay. */
  readonly save?: Save;
}

/** Writes one file once the device is closed, however the run ended. */
export type Save = (report: Report) => void | Promise<void>;

/** Prepares an output before the run, and returns the function that saves it. */
type Output = (run: StartedRun, path: string, origin: RecordingOrigin) => Save | Promise<Save>;

/** The output files, keyed by the flag that names each. */
const OUTPUTS = {
  screenshot:
    ({ device }, path) =>
    async () =>
      writeOutput(path, await (await device.screen()).toPng()),
  async gif({ device }, path) {
    const film = new (await import("../../scenario/capture/gif.ts")).GifCapture(device);
    return async () => writeOutput(path, await film.finish());
  },
  async vcd({ device }, path) {
    const finish = (await import("../../scenario/capture/vcd.ts")).captureVcd(device);
    return () => writeOutput(path, finish());
  },
  async record({ device }, path, origin) {
    const { Recorder } = await import("../../scenario/capture/recorder.ts");
    const { recordingSaver } = await import("./save-recording.ts");
    return recordingSaver(await Recorder.attach(device, origin), path);
  },
  report: (_, path) => (report) => writeOutput(path, jsonText(report)),
  async profile({ profiler }, path) {
    const { reportProfile } = await import("../analysis/profile.ts");
    return () => profiler && reportProfile(profiler, path);
  },
} satisfies Partial<Record<keyof RunFlags, Output>>;

type OutputFlag = keyof typeof OUTPUTS;

const FORMATS: Readonly<Record<OutputFlag, string>> = {
  screenshot: "PNG",
  gif: "GIF",
  vcd: "VCD",
  record: "YAML",
  report: "JSON",
  profile: "cpuprofile",
};

function outputsIn(flags: RunFlags): [flag: OutputFlag, path: string][] {
  return (Object.keys(OUTPUTS) as OutputFlag[]).flatMap((flag) => {
    const path = flags[flag];
    return path === undefined ? [] : [[flag, path]];
  });
}

/** Throws before the run if an output could not be saved after it. */
export function checkOutputs(flags: RunFlags, hardware: Hardware): void {
  const flagOf = new Map<string, string>();
  for (const [flag, path] of outputsIn(flags)) {
    const extension = `.${FORMATS[flag].toLowerCase()}`;
    checkOutputPath(path, extension);
    const file = isFile(path) ? realPath(resolve(path)) : resolve(path);
    const other = flagOf.get(file);
    if (other !== undefined) {
      throw new AkiraError(`--${other} and --${flag} both name ${path}`, "Give each its own file.");
    }
    flagOf.set(file, flag);
    if ((flag === "screenshot" || flag === "gif") && !hardware.display) {
      throw new AkiraError(`This board has no display for --${flag}`, "Choose a board with one.");
    }
    if (![extension, ""].includes(extensionOf(path))) {
      warn(
        printable(`--${flag} writes a ${FORMATS[flag]} file, although it is named ${path}`),
        `Give a name that ends in ${extension}.`,
      );
    }
  }
}

/** Returns how the run was launched, as a recording states it. */
export function originOf(apps: readonly string[], flags: RunFlags): RecordingOrigin {
  return { ...flags, apps, sensors: flags.sensor, sensorLog: flags.sensors };
}

export async function prepareOutputs(
  run: StartedRun,
  apps: readonly string[],
  flags: RunFlags,
): Promise<Save> {
  const saves: Save[] = [];
  for (const [flag, path] of outputsIn(flags)) {
    saves.push(await OUTPUTS[flag](run, path, originOf(apps, flags)));
  }
  return async (report) => {
    // An output that cannot be written does not stop the others.
    const results = await Promise.allSettled(saves.map(async (save) => save(report)));
    const failures = results.flatMap((each) => (each.status === "rejected" ? [each.reason] : []));
    failures.slice(0, -1).forEach(reportError);
    if (failures.length > 0) throw failures.at(-1);
  };
}
