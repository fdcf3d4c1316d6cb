import { fromHex } from "../../../support/bytes.ts";

/** Reads what a Zephyr shell has sent so far. Each byte is one character. */

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const ESCAPES = /\x1b(?:\[[0-9;?]{0,16}[@-~]|[78])|\r/g;
/** The shell wipes the input line like this before a log line, and then draws it again. */
const ERASE = "\x1b[J";
/**
 * Matches a log line with its line end, since in immediate mode it may land in the middle of another
 * line.
 */
const LOG_LINE = /(?:\[[\d:., -]{8,32}\] |^)<(?:err|wrn|inf|dbg)> .*\n?/gm;

const ANY_PROMPT = /(?:^|\n)([\w.-]{1,32}:~\$ )/;

export function withoutNoise(raw: string): string {
  return raw.replace(ESCAPES, "").replace(LOG_LINE, "");
}

function drawings(raw: string): string[] {
  return raw.split(ERASE).map(withoutNoise);
}

/** Finds the expected prompt, or else one in Zephyr's usual form. */
export function promptIn(raw: string, expected: string): string | undefined {
  const text = drawings(raw).join("\n");
  return expected !== "" && text.includes(expected) ? expected : ANY_PROMPT.exec(text)?.[1];
}

/** Splits text at each prompt, except in the text column of a hex dump. */
function atPrompts(text: string, prompt: string): string[] {
  const literal = prompt.replace(/[^\w]/g, "\\$&");
  return text.split(new RegExp(`${literal}(?<!^[\\dA-Fa-f]{8}:? .{0,80})`, "m"));
}

/**
 * Returns what follows each prompt, up to the next. `raw` starts just after one. The last of each drawing
 * is unfinished.
 */
function turnsIn(raw: string, prompt: string): string[][] {
  return drawings(raw).map((text, index) => atPrompts(text, prompt).slice(index === 0 ? 0 : 1));
}

/**
 * Returns the offset just past the echo. Other text can lie within it: a line break at the terminal's last
 * column, and whatever an app prints straight to the UART.
 */
function endOfEcho(text: string, typed: string): number | undefined {
  let at = 0;
  for (const character of typed) {
    at = text.indexOf(character, at) + 1;
    if (at === 0) return undefined;
  }
  return at;
}

export function hasEcho(raw: string, typed: string, prompt: string): boolean {
  return turnsIn(raw, prompt).some((turns) => endOfEcho(turns.at(-1) ?? "", typed) !== undefined);
}

/**
 * Returns the lines between the command's echo and the next prompt, once that has come. Where earlier
 * replies may still be arriving, `mark` is a pattern that only this one has.
 */
export function replyIn(
  raw: string,
  command: string,
  prompt: string,
  mark?: RegExp,
): string[] | undefined {
  for (const turn of turnsIn(raw, prompt).flatMap((turns) => turns.slice(0, -1))) {
    const echoed = endOfEcho(turn, command);
    const start = echoed === undefined ? -1 : turn.indexOf("\n", echoed);
    if (start >= 0 && (mark?.test(turn) ?? true))
      return turn.slice(start).split("\n").filter(Boolean);
  }
  return undefined;
}

/** An app's text can come before a row on its line. */
const DUMP_ROW = /[0-9a-f]{7}0:? +((?:[0-9a-f]{2} {1,2}){1,16})/i;

/** Reads the first `length` bytes of a hex dump. The length keeps its text column from being read too. */
export function bytesIn(lines: readonly string[], length: number): Uint8Array | undefined {
  const digits = lines.map((line) => DUMP_ROW.exec(`${line} `)?.[1] ?? "").join("");
  const bytes = fromHex(digits.replaceAll(" ", ""));
  return bytes.length < length ? undefined : bytes.slice(0, length);
}
