import {
  SENSOR_NAMES,
  SENSORS,
  type SensorName,
  unitConversion,
} from "../../devices/sensor-catalogue.ts";
import type { SensorInput } from "../../devices/sim/console/sensors.ts";
import { readFileLimited } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { nearest } from "../../support/nearest.ts";
import { decodeText, listed } from "../../support/text.ts";
import { formatDuration } from "../../support/units.ts";
import type { Warning } from "../../support/warnings.ts";
import { CellFault, type DecimalMark, decimalMarkOf, readAmount } from "./cells.ts";
import type { Column } from "./header.ts";
import type { Table } from "./table.ts";
import { readTimes } from "./times.ts";

/** A day of three sensors at 10 Hz is about 25 MiB. */
const MAX_SENSOR_LOG_BYTES = 32 * 2 ** 20;

/** What loggers write when a sensor did not answer. */
const NO_ANSWER = /^(nan|n\/?a|#n\/a|null|none|-+)$/i;

/** A second row that is further off than this shows a wrong unit of time. */
const MAX_FIRST_STEP_MICROS = 365 * 86_400e6;

export interface SensorLog {
  /** A series for each sensor, timed from when it is set. */
  readonly inputs: readonly SensorInput[];
  /** What was left out or assumed. Each names the file. */
  readonly warnings: readonly Warning[];
  /** The time of the second row. Undefined if there is only one. */
  readonly secondRowMicros?: number;
}

export async function readSensorLog(file: string): Promise<SensorLog> {
  return parseSensorLog(readFileLimited(file, MAX_SENSOR_LOG_BYTES), file);
}

/** Parses a `time` column and one for each sensor, as spreadsheets and loggers save them. */
export async function parseSensorLog(bytes: Uint8Array, file: string): Promise<SensorLog> {
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04") {
    throw new AkiraError(`${file} is a workbook or an archive, not CSV`, "Save the sheet as CSV.");
  }
  const table = withoutRivals((await import("./table.ts")).readTable(decodeText(bytes).text, file));
  try {
    const ignored = checkColumns(table);
    const series = seriesOf(table);
    const warnings = [...leftOut(ignored), ...assumedUnits(table)].map((warning) => ({
      ...warning,
      message: `${file}: ${warning.message}`,
    }));
    return { ...series, warnings };
  } catch (error) {
    if (error instanceof AkiraError) {
      throw new AkiraError(`${file}: ${error.message}`, error.remedy);
    }
    if (!(error instanceof CellFault)) throw error;
    throw new AkiraError(`${file}:${table.lines[error.row]}: ${error.message}`, error.remedy);
  }
}

function sensorOf({ meaning }: Column): SensorName | undefined {
  return meaning === "time" || meaning === "date" ? undefined : meaning;
}

/** Another tool's name counts only where no other column names that sensor, and its unit fits. */
function withoutRivals(table: Table): Table {
  const candidates = table.columns.map((column) =>
    column.isExported && !hasKnownUnit(column) ? { written: column.written } : column,
  );
  const columns = candidates.map((column) => {
    const hasRival = candidates.some(
      (other) => other !== column && other.meaning === column.meaning,
    );
    return column.isExported && hasRival ? { written: column.written } : column;
  });
  return { ...table, columns };
}

/** False for `Acceleration x bias`, whose last word is no unit. */
function hasKnownUnit(column: Column): boolean {
  const name = sensorOf(column);
  try {
    if (name && column.unit !== undefined) unitConversion(name, column.unit);
    return true;
  } catch {
    return false;
  }
}

const quoted = (headers: readonly string[]): string => listed(headers.map((each) => `'${each}'`));

function leftOut(headers: readonly string[]): Warning[] {
  if (headers.length === 0) return [];
  return [
    {
      code: "sensor-column-ignored",
      message: `left out ${quoted(headers)}, as no sensor has that name`,
    },
  ];
}

/** A column with akira's own name is in akira's unit. One with another tool's name may not be. */
function assumedUnits({ columns, rows }: Table): Warning[] {
  const byUnit = new Map<string, { headers: string[]; others: string[] }>();
  for (const [index, column] of columns.entries()) {
    const name = sensorOf(column);
    if (!name || !column.isExported || column.unit !== undefined) continue;
    if (!rows.some((cells) => /\d$/.test(cells[index] ?? ""))) continue;
    const { unit, units } = SENSORS[name];
    const group = byUnit.get(unit) ?? { headers: [], others: Object.keys(units).slice(1) };
    byUnit.set(unit, { ...group, headers: [...group.headers, column.written] });
  }
  return [...byUnit].map(([unit, { headers, others }]) => ({
    code: "sensor-unit-assumed",
    message: `no unit is given for ${quoted(headers)}, so ${unit} is assumed`,
    remedy: `Name the unit in the header, as in ${headers[0]} (${others[0]}).`,
  }));
}

/** Returns the headers that are ignored. Throws for one that looks like a misspelling. */
function checkColumns({ columns, rows, delimiter }: Table): string[] {
  const ignored = columns
    .filter(({ meaning, written }) => !meaning && written)
    .map(({ written }) => written);
  for (const written of ignored) {
    const meant = nearest(written.replace(/\s*[([].*/, ""), SENSOR_NAMES);
    if (meant) {
      throw new AkiraError(`the column '${written}' names no sensor`, `Did you mean '${meant}'?`);
    }
  }
  const twice = columns.find(
    ({ meaning }, index) =>
      meaning && columns.findIndex((other) => other.meaning === meaning) < index,
  );
  if (twice) throw new AkiraError(`two columns give the ${twice.meaning}`, "Keep one of them.");
  if (!columns.some(sensorOf)) {
    throw new AkiraError("no column names a sensor", `Choose from: ${SENSOR_NAMES.join(", ")}.`);
  }
  if (rows.length === 0) {
    throw new AkiraError("there are no rows below the header", "Add at least one.");
  }
  const long = rows.findIndex((cells) => cells.slice(columns.length).some(Boolean));
  if (long < 0) return ignored;
  const remedy =
    delimiter === ","
      ? "If the numbers have decimal commas, separate the cells with semicolons."
      : "Give each column a header.";
  throw new CellFault(long, "this row has more cells than the header", remedy);
}

function seriesOf({ columns, rows }: Table): Omit<SensorLog, "warnings"> {
  const cellsOf = (meaning: Column["meaning"]): string[] => {
    const index = columns.findIndex((column) => column.meaning === meaning);
    return rows.map((cells) => cells[index] ?? "");
  };
  const fileMark = columns.reduce<DecimalMark | undefined>(
    (mark, { meaning }) => mark ?? (meaning && decimalMarkOf(cellsOf(meaning))),
    undefined,
  );
  const [dates, clock] = [cellsOf("date"), cellsOf("time")];
  const stamps = clock.map((time, row) => `${dates[row]} ${time}`.trim());
  const times = readTimes(
    stamps,
    columns.find(({ meaning }) => meaning === "time"),
    decimalMarkOf(stamps, fileMark),
  );
  const inputs = columns.flatMap((column) => {
    const name = sensorOf(column);
    if (!name) return [];
    const cells = cellsOf(name);
    const read = cellReader(name, column, decimalMarkOf(cells, fileMark));
    // An empty cell keeps the value before it.
    const filled = new Uint32Array(cells.length)
      .map((_, row) => row)
      .filter((row) => cells[row] !== "");
    const micros = new Float64Array(filled).map((row) => times[row] ?? 0);
    const values = new Float64Array(filled).map((row) => read(cells[row] ?? "", row));
    return [{ name, value: { kind: "samples" as const, micros, values } }];
  });
  const second = times.findIndex((time) => time !== times[0]);
  const secondRowMicros = times[second];
  if (second < 0 && inputs.some(({ value }) => new Set(value.values).size > 1)) {
    throw new CellFault(
      rows.length - 1,
      "every row has the same time, so only the last would play",
      "Save the times with all their digits.",
    );
  }
  if (secondRowMicros !== undefined && secondRowMicros > MAX_FIRST_STEP_MICROS) {
    throw new CellFault(
      second,
      `this row would play after ${formatDuration(Math.round(secondRowMicros / 3600e6) * 3600e3)}, so the recording would never leave its first`,
      "Name the times' true unit in the header, as in time (ns).",
    );
  }
  return { inputs, secondRowMicros };
}

function cellReader(
  name: SensorName,
  column: Column,
  mark?: DecimalMark,
): (cell: string, row: number) => number {
  const convert = column.unit === undefined ? undefined : unitConversion(name, column.unit);
  return (cell, row) => {
    if (NO_ANSWER.test(cell)) return Number.NaN;
    const { value, unit } = readAmount(cell, row, mark);
    return (unit === undefined ? convert : unitConversion(name, unit))?.(value) ?? value;
  };
}
