import { basename, dirname } from "node:path";
import { writeFileAtomic } from "../../node/files.ts";
import { seenFrom } from "../format/paths.ts";
import type { Recorder } from "./recorder.ts";

/** Returns the path of the image of a recording's last screen. */
export function pictureBeside(file: string): string {
  return `${file.replace(/(\.akira)?\.ya?ml$/i, "")}.png`;
}

/** Writes the scenario, and the last screen beside it. */
export async function saveRecording(recorder: Recorder, file: string): Promise<void> {
  const { device } = recorder;
  const image = pictureBeside(file);
  if (device.display.frames > 0) await (await device.screen()).save(image);
  writeFileAtomic(file, await recorder.format(seenFrom(dirname(file)), basename(image)));
}
