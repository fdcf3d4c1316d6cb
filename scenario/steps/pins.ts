import { type Level, pinNumbered } from "../../devices/sim/console/gpio.ts";
import {
  type Check,
  converted,
  either,
  flag,
  mapOf,
  oneOf,
  orNull,
  whole,
} from "../../support/shape.ts";
import { type Setting, step, WAITS } from "./define.ts";

const level: Check<Level> = converted(
  either(whole(0, 1), either(flag, oneOf(["high", "low", "on", "off"]))),
  (value) => ([1, true, "high", "on"].includes(value) ? 1 : 0),
);

function numbered<Value>(entries: [string, Value][], { hardware }: Setting): [number, Value][] {
  return entries.map(([pin, value]) => [pinNumbered(hardware, pin), value]);
}

function listLevels(levels: [number, Level][]): string {
  return levels.map(([pin, value]) => `pin ${pin} at ${value}`).join(", ");
}

export const PINS = [
  step({
    name: "pin",
    doc: "Drives inputs, by number or by the board's name for them. Null lets go.",
    value: mapOf(orNull(level)),
    prepare(entries, _, setting) {
      const levels = numbered(entries, setting);
      return ({ device }) => Promise.all(levels.map(([pin, value]) => device.setPin(pin, value)));
    },
  }),
  step({
    name: "expect-pin",
    doc: "Waits until the pins are all at these levels.",
    value: mapOf(level),
    options: WAITS,
    prepare(entries, { within }, setting) {
      const wanted = numbered(entries, setting);
      const expected = listLevels(wanted);
      return async (context) => {
        const seen = async (): Promise<string> => {
          const pins = await context.device.inspect("gpio");
          return listLevels(wanted.map(([pin]) => [pin, pins[pin]?.level ?? 0]));
        };
        await context.expect({
          after: ["pin"],
          within,
          expected,
          seen,
          holds: async () => (await seen()) === expected,
        });
        const inUse = await context.device.inspect("gpio");
        for (const [pin] of wanted.filter(([each]) => !inUse[each])) {
          context.run.warn(
            "weak-expectation",
            `pin ${pin} is at 0 only because nothing has set it up or drives it`,
            "Check its number, or wait until the app has configured it.",
          );
        }
      };
    },
  }),
];
