import type { Device } from "../../runtime/device.ts";
import type { Report } from "../../runtime/report.ts";
import { AkiraError } from "../../support/errors.ts";
import { writeFileAtomic } from "../../support/files.ts";
import type { RunFlags } from "./flags.ts";

/** Writes one file once the device is closed, however the run ended. */
export type Save = (report: Report) => void | Promise<void>;

/** Gets ready, before the run, to save a file. */
type Output = (device: Device, path: string) => Save | Promise<Save>;

/** By the flag that names the file. */
const OUTPUTS = {
  screenshot: (device, path) => {
    requireDisplay(device, "--screenshot");
    return async () => (await device.screen()).save(path);
  },
  report: (_, path) => (report) => writeFileAtomic(path, `${JSON.stringify(report, null, 2)}\n`),
} satisfies Partial<Record<keyof RunFlags, Output>>;

function requireDisplay({ hardware }: Device, flag: string): void {
  if (!hardware.display)
    throw new AkiraError(`This board has no display for ${flag}`, "Choose a board with one.");
}

export async function prepareOutputs(device: Device, flags: RunFlags): Promise<Save> {
  const saves: Save[] = [];
  for (const [flag, prepare] of Object.entries<Output>(OUTPUTS)) {
    const path = flags[flag as keyof typeof OUTPUTS];
    if (path !== undefined) saves.push(await prepare(device, path));
  }
  return async (report) => {
    // One that cannot be written does not cost the others.
    const results = await Promise.allSettled(saves.map(async (save) => save(report)));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  };
}
