import type { SensorKind } from "../../protocol.ts";
import { give } from "../connection.ts";
import { element, keyed, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";
import { type Reading, slider } from "./slider.ts";

/**
 * Narrower slider ranges, where a part's whole range would leave everyday values a few pixels apart.
 * Any value can be typed.
 */
const REACH: Readonly<Record<string, number>> = { accel: 20, gyro: 500, mag: 100 };

function sensorSlider(name: string, kind: SensorKind): View<Reading> {
  const reach = REACH[name.replace(/_.$/, "")];
  const { unit, min, max } = reach ? { ...kind, min: -reach, max: reach } : kind;
  const step = 10 ** Math.floor(Math.log10((max - min) / 100)) / 2;
  return slider({
    label: name,
    unit,
    min,
    max,
    step,
    set: (value) => give("sensors", { name, value }),
  });
}

/** Each sensor, from when an app first reads it. */
export const sensors: Panel = ({ sensorKinds }) => {
  const rows = keyed<Reading>(element("div", "rows"), (name) =>
    sensorSlider(name, sensorKinds[name] as SensorKind),
  );
  return card("Sensors", [rows.root], ({ sensors, micros }) => {
    const read = Object.keys(sensorKinds).filter((name) => name in sensors);
    rows.update(read.map((name) => [name, { value: sensors[name] ?? null, micros }]));
    return read.length > 0;
  });
};
