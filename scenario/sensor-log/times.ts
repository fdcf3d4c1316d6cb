import { type Amount, CellFault, type DecimalMark, readAmount } from "./cells.ts";

const HOUR_MICROS = 3600e6;
const DAY_MICROS = 24 * HOUR_MICROS;
const MICROS_PER_UNIT: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1e6],
  [/^(ms|msec|millis|milliseconds?)$/, 1e3],
  [/^([uµμ]s|usec|micros|microseconds?)$/, 1],
  [/^(ns|nsec|nanos|nanoseconds?)$/, 1e-3],
  [/^(mins?|minutes?)$/, 60e6],
  [/^(h|hrs?|hours?)$/, HOUR_MICROS],
  [/^(d|days?)$/, DAY_MICROS],
];

/** A time of this many seconds or more is Unix time, since no recording lasts years. */
const UNIX_SECONDS = 1e8;
/** The year 2100. */
const LAST_UNIX_SECONDS = 4.1e9;
/** The units of Unix time, each a thousandth of the last. */
const UNIX_UNITS = ["s", "ms", "us", "ns"];
/** Names for a clock's reading, which need not be zero when the recording starts. */
const CLOCK_NAME = /stamp|uptime/i;
/** A spreadsheet's dates from 2000 to 2099, as it saves them unformatted: in days since 1900. */
const SERIAL_DAYS = { from: 36_526, to: 73_051 };
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const MONTH = String.raw`(?<month>${MONTHS.join("|")})[a-z]*\.?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)\b`;
const NAMED_DATES = [
  new RegExp(String.raw`^(?<day>\d\d?)\.?[- /]${MONTH}[- /]${YEAR}`, "i"),
  new RegExp(String.raw`^${MONTH} (?<day>\d\d?),? ${YEAR}`, "i"),
];

const CLOCK = String.raw`(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?`;
const TIME_OF_DAY = new RegExp(`^${CLOCK}$`, "i");
const DATE = new RegExp(
  String.raw`^(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:(?:t|,?\s+)${CLOCK}\s*(z|utc|[-+]\d\d:?\d\d)?)?$`,
  "i",
);

export function microsPer(unit: string): number | undefined {
  return MICROS_PER_UNIT.find(([spelling]) => spelling.test(unit.toLowerCase()))?.[1];
}

interface TimeColumn {
  readonly written: string;
  readonly unit?: string;
}

/**
 * Returns each row's time in microseconds. Dates, times of day and a clock's readings count from the
 * first row.
 */
export function readTimes(
  cells: readonly string[],
  column: TimeColumn | undefined,
  mark?: DecimalMark,
): number[] {
  const blank = cells.indexOf("");
  if (blank >= 0) throw new CellFault(blank, "this row has no time", "Give it one, or remove it.");
  const [first = ""] = cells;
  const times = DATE.test(withMonthNumber(first))
    ? dates(cells.map(withMonthNumber))
    : TIME_OF_DAY.test(first)
      ? timesOfDay(cells)
      : numbers(cells, column ?? { written: "" }, mark);
  const row = times.findIndex((time, index) => time < (times[index - 1] ?? 0));
  if (row < 0) return times.map(Math.round);
  throw new CellFault(
    row,
    `the time '${cells[row]}' is before ${row > 0 ? "that of the row above" : "the start"}`,
    "Sort the rows, earliest first.",
  );
}

/** Turns `14 Mar 2025` and `March 14, 2025` into `14.3.2025`, which has the day first for sure. */
function withMonthNumber(cell: string): string {
  const match = NAMED_DATES[0]?.exec(cell) ?? NAMED_DATES[1]?.exec(cell);
  if (!match?.groups) return cell;
  const { day, month = "", year } = match.groups;
  return `${day}.${MONTHS.indexOf(month.toLowerCase()) + 1}.${year}${cell.slice(match[0].length)}`;
}

function fromFirst(times: readonly number[]): number[] {
  return times.map((time) => time - (times[0] ?? 0));
}

/** Unlike a sensor's cell, a time cannot be left empty. */
function readTime(cell: string, row: number, mark?: DecimalMark): Amount {
  if (/^[-+−.,]?\d/.test(cell)) return readAmount(cell, row, mark);
  throw new CellFault(
    row,
    `'${cell.slice(0, 40)}' is not a time`,
    "Write a number or a date such as 2025-03-31 10:00:00, or remove the row.",
  );
}

function numbers(
  cells: readonly string[],
  { written, unit: headerUnit }: TimeColumn,
  mark?: DecimalMark,
): number[] {
  const { value: start, unit: firstUnit } = readTime(cells[0] ?? "", 0, mark);
  if (!headerUnit && !firstUnit && start >= SERIAL_DAYS.from && start < SERIAL_DAYS.to) {
    throw new CellFault(
      0,
      `the time '${cells[0]}' could be seconds, or a spreadsheet's date in days`,
      "Name the unit in the header, as in time (s) or time (days).",
    );
  }
  const usual = headerUnit ?? impliedUnit(cells[0] ?? "", firstUnit ? 0 : start);
  const usualScale = microsPer(usual);
  const times = cells.map((cell, row) => {
    const { value, unit } = readTime(cell, row, mark);
    const scale = unit === undefined ? usualScale : microsPer(unit);
    if (scale === undefined) {
      throw new CellFault(
        row,
        `'${unit ?? usual}' is not a unit of time`,
        "Use s, ms, us, ns, min, h or days.",
      );
    }
    // Days are saved to some ten decimals, which leaves microseconds of error.
    return scale === DAY_MICROS ? Math.round((value * scale) / 1000) * 1000 : value * scale;
  });
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  const scale = microsPer(firstUnit ?? usual) ?? 1e6;
  const isUptime =
    (scale < 1e6 || CLOCK_NAME.test(written)) && first >= HOUR_MICROS && first > last - first;
  // Nobody writes a delay in nanoseconds.
  return first >= UNIX_SECONDS * 1e6 || isUptime || scale < 1 ? fromFirst(times) : times;
}

/** Returns the unit in which the first time is a Unix time, or else seconds. */
function impliedUnit(cell: string, start: number): string {
  if (start < UNIX_SECONDS * 1000) return "s";
  const unit = UNIX_UNITS.find((_, step) => {
    const seconds = start / 1000 ** step;
    return seconds >= UNIX_SECONDS && seconds < LAST_UNIX_SECONDS;
  });
  if (unit) return unit;
  throw new CellFault(
    0,
    `the time '${cell}' has no unit, and is no Unix time in s, ms, us or ns`,
    "Name the unit in the header, as in time (ns).",
  );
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
