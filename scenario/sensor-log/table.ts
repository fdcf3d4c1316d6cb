import { type CsvError, parse } from "csv-parse/sync";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { type Column, isHeader, readColumn } from "./header.ts";
import { microsPer } from "./times.ts";

const DELIMITERS = [",", ";", "\t", "|"];
/** A spreadsheet's error, such as `#N/A` or `#REF!`, is a cell and not a comment. */
const COMMENT = /^#(?!N\/A$|[A-Z/0]+[!?]$)/;
const MAX_TITLE_LINES = 50;
const MAX_HEADER_CHARACTERS = 4096;
const MAX_ROWS = 1_000_000;
const MAX_CELLS = 4_000_000;
const MAX_ROW_CHARACTERS = 65_536;

export interface Table {
  readonly delimiter: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
  /** The line in the file of each row. */
  readonly lines: readonly number[];
}

const TOLERANT = {
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  max_record_size: MAX_ROW_CHARACTERS,
} as const;

function columnsOf(line: string, delimiter: string): Column[] {
  try {
    return (parse(line, { ...TOLERANT, delimiter })[0] ?? []).map(readColumn);
  } catch {
    // The line is a title, which can hold unbalanced quotes.
    return [];
  }
}

function known(columns: readonly Column[]): number {
  return columns.filter(({ meaning }) => meaning).length;
}

/** The header is the line near the top that names a time and the most sensors, by any delimiter. */
function findHeader(
  lines: readonly string[],
): (Pick<Table, "delimiter" | "columns"> & { index: number }) | undefined {
  const candidates = lines.flatMap((line, index) =>
    DELIMITERS.map((delimiter) => ({ index, delimiter, columns: columnsOf(line, delimiter) })),
  );
  return candidates
    .filter(({ columns }) => isHeader(columns))
    .sort((a, b) => known(b.columns) - known(a.columns))[0];
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function readTable(written: string, file: string): Table {
  const text = written.replace(/\r\n?/g, "\n");
  const top = text.split("\n", MAX_TITLE_LINES);
  const header = findHeader(top.map((line) => line.slice(0, MAX_HEADER_CHARACTERS)));
  if (!header) {
    throw new AkiraError(
      `${file} has no header with a time column`,
      "Start it with a line such as: time,temperature,humidity",
    );
  }
  const { index, delimiter, columns } = header;
  const body = text.slice(top.slice(0, index + 1).join("\n").length + 1);
  const lines = countOf("\n", body);
  if (lines > MAX_ROWS || lines + countOf(delimiter, body) > MAX_CELLS) {
    throw new AkiraError(
      `${file} has over ${MAX_ROWS} rows or ${MAX_CELLS} cells`,
      "Thin it out, or split it.",
    );
  }
  const options = { ...TOLERANT, delimiter, record_delimiter: "\n" };
  const isData = (cells: readonly string[]): boolean =>
    cells[0] !== columns[0]?.written && !COMMENT.test(cells[0] ?? "") && cells.some(Boolean);
  const rows: string[][] = [];
  const places: number[] = [];
  try {
    // Asking the parser for a row's line is slow on a long file, so lines are counted here.
    let line = index + 1;
    for (const cells of parse(body, options)) {
      line++;
      if (isData(cells)) places[rows.push(cells) - 1] = line;
      for (const cell of cells) line += countOf("\n", cell);
    }
  } catch (error) {
    const line = index + 1 + Number((error as CsvError).lines ?? 1);
    throw new AkiraError(
      `${file}:${line}: ${messageOf(error).split(":")[0]}`,
      "Check that row's quotes and length.",
    );
  }
  return withUnitsRow({ delimiter, columns, rows, lines: places });
}

/** Loggers often put the units in a row of their own. Beside dates, it has no unit of time. */
function withUnitsRow(table: Table): Table {
  const [first = []] = table.rows;
  const units = first.map((cell) => cell.replace(/^[([]|[)\]]$/g, "").replace(/^-+$/, ""));
  const timeUnit = units[table.columns.findIndex(({ meaning }) => meaning === "time")];
  const hasNoNumber = first.length > 0 && !first.some((cell) => /^[-+−.,]?\d/.test(cell));
  if (timeUnit ? microsPer(timeUnit) === undefined : !hasNoNumber) return table;
  return {
    ...table,
    columns: table.columns.map((column, at) => ({ ...column, unit: units[at] || column.unit })),
    rows: table.rows.slice(1),
    lines: table.lines.slice(1),
  };
}
