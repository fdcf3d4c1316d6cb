import { parseSensorValue, sensorNamed } from "../../devices/sensor-catalogue.ts";
import type { SensorInput, SensorValue } from "../../devices/sim/console/sensors.ts";
import { formatTime } from "../../runtime/explain.ts";
import {
  between,
  type Check,
  converted,
  either,
  fields,
  mapOf,
  orNull,
  refuse,
  text,
  whole,
} from "../../support/shape.ts";
import { span } from "../format/values.ts";
import { readSensorLog } from "../sensor-log/read.ts";
import { type Action, step } from "./define.ts";

const number = between(-1e30, 1e30);
const quantity = either(number, text);

const signal = fields({
  ramp: fields({ from: quantity, to: quantity, over: span }, "to", "over"),
  noise: fields({ around: quantity, amplitude: number, seed: whole(0, 2 ** 32 - 1) }, "amplitude"),
});

/** Values by sensor: each a number, text with a unit, a ramp, noise, or null to unplug it. */
export const sensorValues: Check<SensorInput[]> = converted(
  mapOf(orNull(either(signal, quantity))),
  (entries, where) =>
    entries.map(([written, given]) => {
      const name = sensorNamed(written);
      const amount = (value?: number | string): number | undefined =>
        value === undefined ? value : parseSensorValue(name, value);
      const sensorValue = (): SensorValue => {
        if (given === null || typeof given !== "object") {
          return given === null ? null : parseSensorValue(name, given);
        }
        const { ramp, noise } = given;
        if (ramp && !noise) {
          return {
            kind: "ramp",
            from: amount(ramp.from),
            to: parseSensorValue(name, ramp.to),
            micros: ramp.over,
          };
        }
        if (noise && !ramp) return { kind: "noise", ...noise, around: amount(noise.around) };
        return refuse(`${where}.${written}`, given, "either ramp or noise");
      };
      return { name, value: sensorValue() };
    }),
);

function setAll(inputs: readonly SensorInput[]): Action {
  return ({ device }) => Promise.all(inputs.map((input) => device.send("sensors", input)));
}

export const SENSORS = [
  step({
    name: "sensor",
    doc: "Sets sensors: each to a number, a value with a unit, a ramp, seeded noise, or null to unplug it.",
    value: sensorValues,
    prepare: setAll,
  }),
  step({
    name: "sensors",
    doc: "Plays a CSV recording, from now on.",
    value: text,
    async prepare(file, _, setting) {
      const { inputs, warnings, secondRowMicros = 0 } = await readSensorLog(setting.pathOf(file));
      return (context) => {
        const { device } = context;
        for (const { code, message, remedy } of warnings) device.warn(code, message, remedy);
        const secondRow = device.clock.micros + secondRowMicros;
        context.run.atEnd(() => () => {
          if (device.clock.micros >= secondRow) return;
          context.run.warn(
            "sensor-log-unplayed",
            `${file} never left its first row, since the next is at ${formatTime(secondRow)}`,
            "Let more time pass, or check the unit of its times.",
          );
        });
        return setAll(inputs)(context);
      };
    },
  }),
];
