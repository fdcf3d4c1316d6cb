/** Lines up columns, two spaces apart. `toTheRight` are the indexes of those that hold figures. */
export function formatTable(
  rows: readonly (readonly string[])[],
  toTheRight: readonly number[] = [],
): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, { length }] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, length);
  const padded = (cell: string, column: number): string =>
    cell[toTheRight.includes(column) ? "padStart" : "padEnd"](widths[column] ?? 0);
  return rows.map((row) => row.map(padded).join("  ").trimEnd()).join("\n");
}
