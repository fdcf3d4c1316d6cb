import { findSensor, type SensorName } from "../../devices/sensor-catalogue.ts";
import { microsPer } from "./times.ts";

export interface Column {
  readonly written: string;
  readonly meaning?: SensorName | "time" | "date";
  readonly unit?: string;
}

const TIME_NAMES = /^(t|time|timestamp|time stamp|date ?time|elapsed( time)?|uptime)$/;

/** What loggers commonly write. */
const OTHER_NAMES: Readonly<Record<string, SensorName>> = {
  temp: "temperature",
  hum: "humidity",
  rh: "humidity",
  press: "pressure",
};

function meaningOf(written: string): Column["meaning"] {
  const name = written
    .trim()
    .toLowerCase()
    .replace(/[_\s-]+/g, " ");
  if (name === "date") return "date";
  if (TIME_NAMES.test(name)) return "time";
  return (
    findSensor(name.replace(/^(accel|gyro|mag)([xyz])$/, "$1 $2")) ??
    (Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : undefined)
  );
}

/** Takes `temperature`, `Temperature (°F)`, `pressure [kPa]`, `time_ms` and `time / s`. */
export function readColumn(cell: string): Column {
  const written = cell.slice(0, 100).replace(/^#\s*/, "");
  const plain = meaningOf(written);
  if (plain) return { written, meaning: plain };
  // A column of days is more often a part of the date than the time itself.
  if (microsPer(written) !== undefined && written.length > 1 && !/^day/i.test(written)) {
    return { written, meaning: "time", unit: written };
  }
  for (const { index } of [...written.matchAll(/[([/,_\s]/g)].reverse()) {
    const meaning = meaningOf(written.slice(0, index).replace(/ in$/, ""));
    const unit = written.slice(index).replace(/^[([/,_\s]+|[)\]\s]+$/g, "");
    if (meaning) return { written, meaning, unit: unit || undefined };
  }
  return { written };
}

export function isHeader(columns: readonly Column[]): boolean {
  return (
    columns.length > 1 && columns.some(({ meaning }) => meaning === "time" || meaning === "date")
  );
}
