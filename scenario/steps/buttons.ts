import { buttonNamed } from "../../devices/sim/console/buttons.ts";
import { PRESS_MILLIS } from "../../runtime/device.ts";
import { flag, text } from "../../support/shape.ts";
import { oneOrMore, span } from "../format/values.ts";
import type { StepContext } from "../step-context.ts";
import { type Setting, step } from "./define.ts";

const buttons = oneOrMore(text);

type Move = (context: StepContext, pressed: boolean, latch?: boolean) => Promise<unknown>;

function mover(written: readonly string[], { hardware }: Setting): Move {
  const names = written.map((name) => buttonNamed(hardware, name));
  return ({ device }, pressed, latch) =>
    Promise.all(names.map((button) => device.send("buttons", { button, pressed, latch })));
}

export const BUTTONS = [
  step({
    name: "press",
    doc: "Presses a button, or several at once, for 100ms unless told, then lets 50ms pass.",
    value: buttons,
    options: { for: span },
    prepare(names, options, setting) {
      const move = mover(names, setting);
      return async (context) => {
        // An app that has not started would see the button as held since before its start.
        await context.wait(0);
        await move(context, true);
        await context.wait(options.for ?? PRESS_MILLIS.down * 1000);
        await move(context, false, true);
        await context.wait(PRESS_MILLIS.up * 1000);
      };
    },
  }),
  step({
    name: "hold",
    doc: "Holds buttons down until they are released.",
    value: buttons,
    prepare(names, _, setting) {
      const move = mover(names, setting);
      return (context) => move(context, true);
    },
  }),
  step({
    name: "release",
    doc: "Lets go of buttons. With latch, not before the app has seen them down.",
    value: buttons,
    options: { latch: flag },
    prepare(names, { latch }, setting) {
      const move = mover(names, setting);
      return (context) => move(context, false, latch);
    },
  }),
];
