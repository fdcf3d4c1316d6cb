import { SENSOR_NAMES, type SensorName, unitConversion } from "../../devices/sensor-catalogue.ts";
import type { SensorInput } from "../../devices/sim/console/sensors.ts";
import { AkiraError } from "../../support/errors.ts";
import { readFileLimited } from "../../support/files.ts";
import { nearest } from "../../support/nearest.ts";
import { decodeText } from "../../support/text.ts";
import { CellFault, type DecimalMark, decimalMarkOf, readAmount } from "./cells.ts";
import type { Column } from "./header.ts";
import type { Table } from "./table.ts";
import { readTimes } from "./times.ts";

/** A day of three sensors at 10 Hz is about 25 MiB. */
const MAX_SENSOR_LOG_BYTES = 32 * 2 ** 20;

/** What loggers write when a sensor did not answer. */
const NO_ANSWER = /^(nan|n\/?a|#n\/a|null|none|-+)$/i;

export interface SensorLog {
  /** A series for each sensor, timed from when it is set. */
  readonly inputs: readonly SensorInput[];
  /** The headers of columns that name no sensor. */
  readonly ignored: readonly string[];
}

export async function readSensorLog(file: string): Promise<SensorLog> {
  return parseSensorLog(readFileLimited(file, MAX_SENSOR_LOG_BYTES), file);
}

/** A `time` column and one for each sensor, as spreadsheets and loggers save them. */
export async function parseSensorLog(bytes: Uint8Array, file: string): Promise<SensorLog> {
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04") {
    throw new AkiraError(`${file} is a workbook or an archive, not CSV`, "Save the sheet as CSV.");
  }
  const table = (await import("./table.ts")).readTable(decodeText(bytes).text, file);
  try {
    return { ignored: checkColumns(table), inputs: seriesOf(table) };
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

/** Gives the headers that are ignored. One that looks like a misspelling is refused instead. */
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

function seriesOf({ columns, rows }: Table): SensorInput[] {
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
    columns.find(({ meaning }) => meaning === "time")?.unit,
    decimalMarkOf(stamps, fileMark),
  );
  return columns.flatMap((column) => {
    const name = sensorOf(column);
    if (!name) return [];
    const cells = cellsOf(name);
    const read = cellReader(name, column, decimalMarkOf(cells, fileMark));
    // An empty cell is no news, so the value before it holds.
    const filled = new Uint32Array(cells.length)
      .map((_, row) => row)
      .filter((row) => cells[row] !== "");
    const micros = new Float64Array(filled).map((row) => times[row] ?? 0);
    const values = new Float64Array(filled).map((row) => read(cells[row] ?? "", row));
    return [{ name, value: { kind: "samples" as const, micros, values } }];
  });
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
