import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runScenario } from "../../index.ts";
import { Recorder } from "../../scenario/capture/recorder.ts";
import { saveRecording } from "../../scenario/capture/save-recording.ts";
import { scratch, write } from "../support/cli.ts";
import { launched } from "../support/guest.ts";

/** Records `drive` on an app, and returns ways to edit the recording and to replay it on other apps. */
export async function recorded(source, drive, { name = "app.wat", files = {}, app = name } = {}) {
  const folder = scratch({ ...files, [name]: source });
  const [path, file] = [join(folder, app), join(folder, "r.akira.yaml")];
  const device = await launched(path, { offline: true });
  const recorder = await Recorder.attach(device, { apps: [path] });
  await (typeof drive === "string" ? device.run({ for: drive }) : drive(device));
  await device.close();
  await saveRecording(recorder, file);
  const text = () => readFileSync(file, "utf8");
  return {
    folder,
    device,
    text,
    edit: (before, after) => write(folder, "r.akira.yaml", text().replace(before, after)),
    replay(other = source, options = {}) {
      write(folder, name, other);
      return runScenario(file, options);
    },
  };
}
