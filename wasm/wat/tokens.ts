/** Just enough of a lexer for WebAssembly text to find custom sections and measure nesting. */

export interface Token {
  readonly text: string;
  readonly start: number;
}

export class WatFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** wabt's parser overruns its stack from about 150 nested blocks, and may then never return. */
const MAX_DEPTH = 128;
/** wabt takes up to 200 bytes for each token. A module of 1 MiB has about half this many. */
const MAX_TOKENS = 2_000_000;
const BLOCK_STARTS = new Set(["block", "loop", "if", "try", "try_table"]);
const BLOCK_ENDS = new Set(["end", "delegate"]);
const ARMS = new Set(["then", "else"]);

/** Yields parentheses, strings with their quotes, and words. Comments are left out. */
export function* tokensOf(source: string): Generator<Token> {
  const pattern = /;;[^\r\n]*|\(;|[()"]|[^\s()";]+/g;
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const { 0: opening, index: start } = match;
    if (opening === '"') pattern.lastIndex = endOfString(source, start);
    if (opening === "(;") pattern.lastIndex = endOfComment(source, start);
    else if (!opening.startsWith(";;")) {
      yield { text: source.slice(start, pattern.lastIndex), start };
    }
  }
}

/** A loop, since a regular expression runs out of stack on a data segment of a few megabytes. */
function endOfString(source: string, start: number): number {
  let offset = start + 1;
  while (offset < source.length && source[offset] !== '"') {
    offset += source[offset] === "\\" ? 2 : 1;
  }
  return Math.min(offset + 1, source.length);
}

function endOfComment(source: string, start: number): number {
  const marks = /\(;|;\)/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(source); mark; mark = marks.exec(source)) {
    depth += mark[0] === "(;" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return source.length;
}

/** Counts folded forms and flat blocks alike. The arms of an `if` are no level of their own. */
export function assertWithinLimits(source: string): void {
  const depthsOutside: number[] = [];
  let depth = 0;
  let isHead = false;
  let tokens = 0;
  for (const { text, start } of tokensOf(source)) {
    if (++tokens > MAX_TOKENS) {
      throw new WatFault(`it has over ${MAX_TOKENS} tokens; assemble it with wat2wasm`, start);
    }
    if (text === "(") depthsOutside.push(depth++);
    else if (text === ")") depth = depthsOutside.pop() ?? 0;
    else if (isHead ? ARMS.has(text) : BLOCK_ENDS.has(text)) depth = Math.max(depth - 1, 0);
    else if (!isHead && BLOCK_STARTS.has(text)) depth++;
    isHead = text === "(";
    if (depth > MAX_DEPTH) {
      throw new WatFault(`it nests over ${MAX_DEPTH} deep; assemble it with wat2wasm`, start);
    }
  }
}
