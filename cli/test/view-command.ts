import type { Overrides } from "../../scenario/format/scenario.ts";

/** Returns the command that opens a scenario in the viewer, with the flags that bear on its verdict. */
export function viewCommand(file: string, { board, firmware, mode, sanitize }: Overrides): string {
  const valued = Object.entries({ board, firmware, mode }).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, quoted(value)],
  );
  const path = quoted(file.startsWith("-") ? `./${file}` : file);
  return ["akira test", path, ...valued, ...(sanitize ? ["--sanitize"] : []), "--open"].join(" ");
}

function quoted(word: string): string {
  if (process.platform === "win32") return /^[\w./:\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
