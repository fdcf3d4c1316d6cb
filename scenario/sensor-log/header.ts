import type { SensorName } from "../../devices/sensor-catalogue.ts";
import { exportedSensorName, ownSensorName } from "./names.ts";
import { microsPer } from "./times.ts";

export interface Column {
  readonly written: string;
  readonly meaning?: SensorName | "time" | "date";
  readonly unit?: string;
  /** The header is another tool's name for the sensor, so the values may be in another unit too. */
  readonly isExported?: boolean;
}

const TIME_NAMES = /^(t|time|timestamp|time stamp|date ?time|elapsed( time)?|uptime)$/;

function meaningOf(written: string): Pick<Column, "meaning" | "isExported"> | undefined {
  const name = written
    .trim()
    .toLowerCase()
    .replace(/[_\s-]+/g, " ");
  const own = name === "date" ? "date" : TIME_NAMES.test(name) ? "time" : ownSensorName(name);
  if (own) return { meaning: own };
  const exported = exportedSensorName(name);
  return exported && { meaning: exported, isExported: true };
}

/**
 * Reads headers such as `temperature`, `Temperature (°F)`, `pressure [kPa]`, `time_ms` and `time /
 * s`.
 */
export function readColumn(cell: string): Column {
  const written = cell.slice(0, 100).replace(/^#\s*/, "");
  const plain = meaningOf(written);
  if (plain) return { written, ...plain };
  // A column of days is more often a part of the date than the time itself, and NS is north or south.
  if (microsPer(written) !== undefined && written.length > 1 && !/^(day|ns$)/i.test(written)) {
    return { written, meaning: "time", unit: written };
  }
  for (const { index } of [...written.matchAll(/[([/,_\s]/g)].reverse()) {
    const meaning = meaningOf(written.slice(0, index).replace(/ in$/, ""));
    const unit = written.slice(index).replace(/^[([/,_\s]+|[)\]\s]+$/g, "");
    if (meaning) return { written, ...meaning, unit: unit || undefined };
  }
  return { written };
}

export function isHeader(columns: readonly Column[]): boolean {
  return (
    columns.length > 1 && columns.some(({ meaning }) => meaning === "time" || meaning === "date")
  );
}
