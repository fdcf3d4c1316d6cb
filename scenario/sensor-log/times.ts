import { CellFault, type DecimalMark, readAmount } from "./cells.ts";

const MICROS_PER_UNIT: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1e6],
  [/^(ms|msec|millis|milliseconds?)$/, 1e3],
  [/^([uµμ]s|micros|microseconds?)$/, 1],
  [/^(mins?|minutes?)$/, 60e6],
  [/^(h|hrs?|hours?)$/, 3600e6],
];

const DAY_MICROS = 86_400e6;
/** Seconds from here up are Unix time, since no recording lasts years; milliseconds from 1000 times it. */
const UNIX_SECONDS = 1e8;

const CLOCK = String.raw`(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?`;
const TIME_OF_DAY = new RegExp(`^${CLOCK}$`, "i");
const DATE = new RegExp(
  String.raw`^(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:(?:t|,?\s+)${CLOCK}\s*(z|utc|[-+]\d\d:?\d\d)?)?$`,
  "i",
);

export function microsPer(unit: string): number | undefined {
  return MICROS_PER_UNIT.find(([spelling]) => spelling.test(unit.toLowerCase()))?.[1];
}

/** Microseconds for each row. Dates, times of day and Unix times count from the first row. */
export function readTimes(
  cells: readonly string[],
  unit: string | undefined,
  mark?: DecimalMark,
): number[] {
  const [first = ""] = cells;
  const times = DATE.test(first)
    ? dates(cells)
    : TIME_OF_DAY.test(first)
      ? timesOfDay(cells)
      : numbers(cells, unit, mark);
  const row = times.findIndex((time, index) => time < (times[index - 1] ?? 0));
  if (row < 0) return times.map(Math.round);
  throw new CellFault(
    row,
    `the time '${cells[row]}' is before ${row > 0 ? "that of the row above" : "the start"}`,
    "Sort the rows, earliest first.",
  );
}

function fromFirst(times: readonly number[]): number[] {
  return times.map((time) => time - (times[0] ?? 0));
}

function numbers(
  cells: readonly string[],
  headerUnit: string | undefined,
  mark?: DecimalMark,
): number[] {
  const start = readAmount(cells[0] ?? "", 0, mark).value;
  const usual = headerUnit ?? (start >= UNIX_SECONDS * 1000 ? "ms" : "s");
  const usualScale = microsPer(usual);
  const times = cells.map((cell, row) => {
    const { value, unit } = readAmount(cell, row, mark);
    const scale = unit === undefined ? usualScale : microsPer(unit);
    if (scale === undefined) {
      throw new CellFault(
        row,
        `'${unit ?? usual}' is not a unit of time`,
        "Use s, ms, us, min or h.",
      );
    }
    return value * scale;
  });
  return (times[0] ?? 0) >= UNIX_SECONDS * 1e6 ? fromFirst(times) : times;
}

function clockMicros([hours = "0", minutes = "0", seconds = "0", half]: (
  | string
  | undefined
)[]): number {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  return ((hour * 60 + Number(minutes)) * 60 + Number(seconds.replace(",", "."))) * 1e6;
}

function matchAll(cells: readonly string[], form: RegExp): (string | undefined)[][] {
  return cells.map((cell, row) => {
    const match = form.exec(cell);
    if (match) return match.slice(1);
    throw new CellFault(
      row,
      `the time '${cell.slice(0, 40)}' is not written as the first row's is`,
      "Write all times alike.",
    );
  });
}

function timesOfDay(cells: readonly string[]): number[] {
  const rows = matchAll(cells, TIME_OF_DAY);
  if (rows.every(([, , seconds, half]) => seconds === undefined && half === undefined)) {
    throw new CellFault(
      0,
      `'${cells[0]}' could be hours and minutes, or minutes and seconds`,
      "Write H:MM:SS.",
    );
  }
  let days = 0;
  const times = rows.map(clockMicros).map((time, index, all) => {
    if (time < (all[index - 1] ?? 0) - DAY_MICROS / 2) days++;
    return time + days * DAY_MICROS;
  });
  return fromFirst(times);
}

function dates(cells: readonly string[]): number[] {
  const rows = matchAll(cells, DATE);
  const readAs = (dayFirst: boolean): number[] =>
    fromFirst(rows.map((row) => dateMicros(row, dayFirst)));
  // Points mean day first everywhere. With slashes, only the values can tell.
  const readings = (rows[0]?.[1] === "." ? [true] : [true, false])
    .map(readAs)
    .filter((times) => times.every(Number.isFinite));
  const ordered = readings.filter((times) =>
    times.every((time, index) => time >= (times[index - 1] ?? 0)),
  );
  const [one, other = one] = ordered.length > 0 ? ordered : readings;
  if (!one) {
    throw new CellFault(
      Math.max(0, readAs(true).findIndex(Number.isNaN)),
      "that date is not in the calendar",
      "Write dates as 2025-03-31.",
    );
  }
  const row = one.findIndex((time, index) => time !== other?.[index]);
  if (row < 0) return one;
  throw new CellFault(
    row,
    `'${cells[row]}' could have the day first or the month first`,
    "Write dates as 2025-03-31.",
  );
}

function dateMicros(
  [first = "", , second, third = "", ...rest]: (string | undefined)[],
  dayFirst: boolean,
): number {
  const order =
    first.length === 4
      ? [first, second, third]
      : dayFirst
        ? [third, second, first]
        : [third, first, second];
  const [year = 0, month = 0, day = 0] = order.map(Number);
  const midnight = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1) return Number.NaN;
  const [, sign, hours, minutes] = /^([-+])(\d\d):?(\d\d)$/.exec(rest[4] ?? "") ?? [];
  const offset = (sign === "-" ? -1 : 1) * clockMicros([hours, minutes]);
  return midnight.getTime() * 1000 + clockMicros(rest) - offset;
}
