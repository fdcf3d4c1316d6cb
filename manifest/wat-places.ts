import { decodeUtf8, utf8Length } from "../support/bytes.ts";
import { positionAt } from "../support/position.ts";
import type { CompiledWat } from "../wasm/wat/compile.ts";
import { bytesOf, sourceOffsetOf } from "../wasm/wat/custom-forms.ts";
import type { Diagnostic } from "./types.ts";

/** Moves places in an embedded manifest to the lines of the text that they were written on. */
export function placeInWat<Placed extends Diagnostic>(
  diagnostics: readonly Placed[],
  { source, customs }: CompiledWat,
): (Placed | Omit<Placed, "section" | "line" | "column">)[] {
  return diagnostics.map((diagnostic) => {
    const { section, line, column = 1, ...rest } = diagnostic;
    const form = customs.find(({ name }) => name === section);
    if (form === undefined) return diagnostic;
    if (line === undefined) return { ...rest, ...positionAt(source, form.start) };
    const lines = decodeUtf8(bytesOf(form.literals)).split(/(?<=\n|\r(?!\n))/);
    const before = lines.slice(0, line - 1).join("") + (lines[line - 1] ?? "").slice(0, column - 1);
    const offset = sourceOffsetOf(form.literals, utf8Length(before));
    return { ...rest, ...positionAt(source, offset) };
  });
}
