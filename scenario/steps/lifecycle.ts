import { nothing, text } from "../format/values.ts";
import { type StepKind, step } from "./define.ts";

function appCommand(name: "start" | "stop"): StepKind {
  return step({
    name,
    doc: `Has the app manager ${name} the app of this name.`,
    value: text,
    prepare(written, _, setting) {
      const app = setting.appNamed(written);
      return (stage) => stage.device.apps[name](app);
    },
  });
}

export const LIFECYCLE = [
  appCommand("start"),
  appCommand("stop"),
  step({
    name: "reboot",
    doc: "Restarts the board. Files and settings outlast it.",
    value: nothing,
    prepare: () => async (stage) => {
      await stage.wait(0);
      await stage.device.reboot();
    },
  }),
];
