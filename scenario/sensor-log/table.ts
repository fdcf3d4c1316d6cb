import { parse } from "csv-parse/sync";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { type Column, isHeader, readColumn } from "./header.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_TITLE_LINES = 50;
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
    // A title can hold any quotes it likes.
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

export function readTable(written: string, file: string): Table {
  const text = written.replace(/\r\n?/g, "\n");
  const top = text.split("\n", MAX_TITLE_LINES);
  const header = findHeader(top);
  if (!header) {
    throw new AkiraError(
      `${file} has no header with a time column`,
      "Start it with a line such as: time,temperature,humidity",
    );
  }
  const { index, delimiter, columns } = header;
  const body = text.slice(top.slice(0, index + 1).join("\n").length + 1);
  const lines: number[] = [];
  try {
    const rows = parse(body, {
      ...TOLERANT,
      delimiter,
      record_delimiter: "\n",
      on_record(cells: string[], context) {
        const repeatsHeader = cells[0] === columns[0]?.written;
        if (repeatsHeader || cells[0]?.startsWith("#") || cells.every((cell) => cell === ""))
          return null;
        lines.push(context.lines + index + 1);
        return cells;
      },
    });
    return { delimiter, columns, rows, lines };
  } catch (error) {
    throw new AkiraError(
      `${file}:${(lines.at(-1) ?? index + 1) + 1}: ${messageOf(error).split(":")[0]}`,
      "Check that row's quotes and length.",
    );
  }
}
