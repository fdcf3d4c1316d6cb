/** Finds custom sections in WebAssembly text, in the standard spelling and in AkiraOS's. */
import { concatBytes, decodeUtf8, encodeUtf8, fromHex } from "../../support/bytes.ts";
import { type Token, tokensOf, WatFault } from "./tokens.ts";

/** The numbers are offsets in the text. */
export interface CustomForm {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** The string literals that make up its content, with their quotes. */
  readonly literals: readonly Token[];
}

const ESCAPES: Record<string, string> = {
  n: "\n",
  t: "\t",
  r: "\r",
  '"': '"',
  "'": "'",
  "\\": "\\",
};
const PIECE = /\\(?:\r?\n[ \t]*|u\{([\da-f]{1,6})\}|([\da-f]{2})|(.))|[^\\]+/gis;

/** Finds `(@custom "name" (after func) "...")`, `(custom "name" (data "..."))`, and their mixtures. */
export function findCustomForms(source: string): CustomForm[] {
  const forms: CustomForm[] = [];
  let open: { start: number; depth: number; strings: Token[] } | undefined;
  let previous: Token | undefined;
  let depth = 0;
  for (const token of tokensOf(source)) {
    const head = previous?.text === "(" ? previous : undefined;
    previous = token;
    if (token.text === "(") {
      depth++;
    } else if (token.text === ")") {
      if (open?.depth === depth--) {
        const [name, ...literals] = open.strings;
        if (name === undefined) throw new WatFault("a custom section has no name", open.start);
        const { start } = open;
        forms.push({ name: decodeUtf8(bytesOf([name])), start, end: token.start + 1, literals });
        open = undefined;
      }
    } else if (open === undefined) {
      if (head && /^@?custom$/.test(token.text)) open = { start: head.start, depth, strings: [] };
    } else if (token.text.startsWith('"')) {
      open.strings.push(token);
    } else if (head && !["data", "before", "after"].includes(token.text)) {
      throw new WatFault(`a custom section holds strings, not (${token.text} ...)`, head.start);
    }
  }
  if (open) throw new WatFault("a custom section is never closed", open.start);
  return forms;
}

/** Yields each piece of the literals, as the bytes it stands for and the offset it is written at. */
function* piecesOf(literals: readonly Token[]): Generator<[Uint8Array, number, string]> {
  for (const { text, start } of literals) {
    for (const { 0: piece, 1: point, 2: hex, 3: letter, index } of text
      .slice(1, -1)
      .matchAll(PIECE)) {
      const offset = start + 1 + index;
      if (hex !== undefined) {
        yield [fromHex(hex), offset, piece];
      } else if (point !== undefined && Number.parseInt(point, 16) <= 0x10ffff) {
        yield [encodeUtf8(String.fromCodePoint(Number.parseInt(point, 16))), offset, piece];
      } else if (point !== undefined || letter !== undefined) {
        const meaning = ESCAPES[letter ?? ""];
        if (meaning === undefined) throw new WatFault(`bad escape "${piece}"`, offset);
        yield [encodeUtf8(meaning), offset, piece];
      } else if (!piece.startsWith("\\")) {
        // What is left is a backslash that ends a line, which joins it to the next.
        yield [encodeUtf8(piece), offset, piece];
      }
    }
  }
}

export function bytesOf(literals: readonly Token[]): Uint8Array {
  return concatBytes(Array.from(piecesOf(literals), ([bytes]) => bytes));
}

/** Returns where in the source the byte at `index` of the literals' content is written. */
export function sourceOffsetOf(literals: readonly Token[], index: number): number {
  let left = index;
  let end = (literals[0]?.start ?? 0) + 1;
  for (const [bytes, offset, piece] of piecesOf(literals)) {
    if (left < bytes.length) {
      return offset + (piece.startsWith("\\") ? 0 : decodeUtf8(bytes.subarray(0, left)).length);
    }
    left -= bytes.length;
    end = offset + piece.length;
  }
  return end;
}
