import { text } from "../../support/shape.ts";
import { nothing } from "../format/values.ts";
import { type StepKind, step } from "./define.ts";

function appCommand(name: "start" | "stop"): StepKind {
  return step({
    name,
    doc: `Has the app manager ${name} the app of this name.`,
    value: text,
    prepare(written, _, setting) {
      const app = setting.appNamed(written);
      return (context) => context.device.apps[name](app);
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
    prepare: () => async (context) => {
      await context.wait(0);
      await context.device.reboot();
    },
  }),
  step({
    name: "power-cut",
    doc: "Cuts the power, and boots again. Each file comes back as of its last close.",
    value: nothing,
    prepare: () => async (context) => {
      await context.wait(0);
      await context.device.cutPower();
    },
  }),
];
