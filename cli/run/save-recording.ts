import { existsSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { isFile } from "../../project/paths.ts";
import type { Recorder } from "../../scenario/capture/recorder.ts";
import { pictureBeside, saveRecording } from "../../scenario/capture/save-recording.ts";
import { seenFrom } from "../../scenario/format/paths.ts";
import { printable } from "../../support/text.ts";
import { warn } from "../terminal.ts";
import { writeOutput } from "./write-output.ts";

/** Call it before the run. Returns the function that saves the recording, with its picture if it can. */
export function recordingSaver(recorder: Recorder, path: string): () => Promise<void> {
  if (existsSync(path) && !isFile(path)) {
    return async () => writeOutput(path, await recorder.format(seenFrom(".")));
  }
  const image = pictureBeside(path);
  const isOwnImage = existsSync(path) && readFileSync(path, "utf8").includes(basename(image));
  if (isOwnImage || !existsSync(image)) return () => saveRecording(recorder, path);
  warn(
    printable(`${image} is not this recording's, so it stays, and ${path} gets no picture`),
    "The last screen is expected by its checksum. For a picture, record under another name.",
  );
  return async () => writeOutput(path, await recorder.format(seenFrom(dirname(path))));
}
