/** The numbers and times in a recording's cells. What could be read two ways is refused. */

/** A fault in the file, with the index of the data row that shows it. */
export class CellFault extends Error {
  constructor(
    readonly row: number,
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

/** Digits with the marks that may stand between them, an exponent, then any unit. */
const NUMBER = /^([-+]?)([\d.,]*\d[.,]?)(e[-+]?\d+)?\s*([^\d\s.,:/-].*)?$/i;
/** The fast path, which matches nearly every cell of a long file. */
const PLAIN = /^-?\d{1,20}(\.\d+)?$/;
const GROUPED = { ",": /^[1-9]\d{0,2}(,\d{3})+$/, ".": /^[1-9]\d{0,2}(\.\d{3})+$/ } as const;

const MAX_CELL_LENGTH = 100;

export type DecimalMark = "." | ",";

function partsOf(cell: string): RegExpExecArray | null {
  return cell.length > MAX_CELL_LENGTH
    ? null
    : NUMBER.exec(cell.replace("−", "-").replace(/(?<=\d)[\s'’](?=\d{3}\b)/g, ""));
}

/** Returns the decimal mark that one cell proves. `1,013` proves nothing. */
function markShownBy(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [, , digits = "", exponent] = partsOf(cell) ?? [];
  const last = /[.,](?=\d*$)/.exec(digits)?.[0] as DecimalMark | undefined;
  // Nobody groups thousands in front of an exponent.
  if (last === undefined || exponent || !GROUPED[last].test(digits)) return last;
  if (digits.indexOf(last) === digits.lastIndexOf(last)) return undefined;
  return last === "," ? "." : ",";
}

/** Returns a column's decimal mark, judged by its own cells or else by those of the whole file. */
export function decimalMarkOf(
  cells: readonly string[],
  ofFile?: DecimalMark,
): DecimalMark | undefined {
  for (const cell of cells) {
    const mark = markShownBy(cell);
    if (mark) return mark;
  }
  return ofFile;
}

export interface Amount {
  readonly value: number;
  readonly unit?: string;
}

export function readAmount(cell: string, row: number, mark: DecimalMark | undefined): Amount {
  if (mark !== "," && PLAIN.test(cell)) return { value: Number(cell) };
  const [, sign, digits, exponent = "", unit] = partsOf(cell) ?? [];
  if (digits?.includes(",") && mark === undefined) {
    throw new CellFault(
      row,
      `'${cell}' could have a decimal comma or a thousands comma`,
      "Write it with a decimal point, or with no separator.",
    );
  }
  const decimal = mark ?? ".";
  const grouping = decimal === "." ? "," : ".";
  const [whole = "", fraction = "", extra] = digits?.split(decimal) ?? [];
  const value = Number(`${sign}${whole.replaceAll(grouping, "")}.${fraction}${exponent}`);
  if (digits !== undefined && whole.includes(grouping) && !GROUPED[grouping].test(whole)) {
    throw new CellFault(
      row,
      `'${cell}' has another decimal mark than the rows before it`,
      "Use one decimal mark throughout.",
    );
  }
  if (extra === undefined && Number.isFinite(value)) return { value, unit };
  throw new CellFault(
    row,
    `'${cell.slice(0, 40)}' is not a number`,
    "Correct it, or leave the cell empty.",
  );
}
