import { resolve } from "node:path";
import type { Device } from "../../runtime/device.ts";
import type { Report } from "../../runtime/report.ts";
import type { RecordingOrigin } from "../../scenario/capture/recorder.ts";
import { AkiraError } from "../../support/errors.ts";
import { writeFileAtomic } from "../../support/files.ts";
import { checkOutputPath } from "../output-path.ts";
import type { RunFlags } from "./flags.ts";

/** Writes one file once the device is closed, however the run ended. */
export type Save = (report: Report) => void | Promise<void>;

/** Gets ready, before the run, to save a file. */
type Output = (device: Device, path: string, origin: RecordingOrigin) => Save | Promise<Save>;

/** By the flag that names the file. */
const OUTPUTS = {
  screenshot: (device, path) => {
    requireDisplay(device, "--screenshot");
    return async () => (await device.screen()).save(path);
  },
  async gif(device, path) {
    requireDisplay(device, "--gif");
    const finish = (await import("../../scenario/capture/gif.ts")).captureGif(device);
    return async () => writeFileAtomic(path, await finish());
  },
  async vcd(device, path) {
    const finish = (await import("../../scenario/capture/vcd.ts")).captureVcd(device);
    return () => writeFileAtomic(path, finish());
  },
  async record(device, path, origin) {
    const { Recorder } = await import("../../scenario/capture/recorder.ts");
    const recorder = await Recorder.attach(device, origin);
    return () => recorder.save(path);
  },
  report: (_, path) => (report) => writeFileAtomic(path, `${JSON.stringify(report, null, 2)}\n`),
} satisfies Partial<Record<keyof RunFlags, Output>>;

const EXTENSIONS = {
  screenshot: ".png",
  gif: ".gif",
  vcd: ".vcd",
  record: ".yaml",
  report: ".json",
};

function requireDisplay({ hardware }: Device, flag: string): void {
  if (!hardware.display) {
    throw new AkiraError(`This board has no display for ${flag}`, "Choose a board with one.");
  }
}

/** How the run was launched, as a recording states it. */
export function originOf(apps: readonly string[], flags: RunFlags): RecordingOrigin {
  return { ...flags, apps, sensors: flags.sensor, sensorLog: flags.sensors };
}

export async function prepareOutputs(
  device: Device,
  apps: readonly string[],
  flags: RunFlags,
): Promise<Save> {
  const saves: Save[] = [];
  const flagOf = new Map<string, string>();
  for (const [flag, prepare] of Object.entries<Output>(OUTPUTS)) {
    const path = flags[flag as keyof typeof OUTPUTS];
    if (path === undefined) continue;
    checkOutputPath(path, EXTENSIONS[flag as keyof typeof OUTPUTS]);
    const other = flagOf.get(resolve(path));
    if (other !== undefined) {
      throw new AkiraError(`--${other} and --${flag} both name ${path}`, "Give each its own file.");
    }
    flagOf.set(resolve(path), flag);
    saves.push(await prepare(device, path, originOf(apps, flags)));
  }
  return async (report) => {
    // One that cannot be written does not cost the others.
    const results = await Promise.allSettled(saves.map(async (save) => save(report)));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  };
}
