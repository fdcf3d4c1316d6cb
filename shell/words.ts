import { Failure } from "./command.ts";

const PIECE =
  /\\(x[0-9a-fA-F]{1,2}|0[0-7]{1,3}|.)|"((?:\\.|[^"\\])*)"|'([^']*)'|(["'])|(\s+)|([^\\"'\s]+|\\)/gs;

/** Splits a line as Zephyr does: quotes group, and a backslash escapes. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [, escaped, double, single, open, space, plain] of line.matchAll(PIECE)) {
    if (open) throw new Failure(`not terminated: ${open}`);
    if (space) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      const quoted = double?.replace(/\\(x[0-9a-fA-F]{1,2}|0[0-7]{1,3}|["\\])/g, (_, code) =>
        decode(code),
      );
      word = (word ?? "") + (plain ?? single ?? quoted ?? decode(escaped ?? ""));
    }
  }
  return word === undefined ? words : [...words, word];
}

function decode(code: string): string {
  if (code.length === 1) return code;
  return String.fromCharCode(Number.parseInt(code.slice(1), code.startsWith("x") ? 16 : 8));
}
