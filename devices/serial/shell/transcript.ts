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

/** Returns the offset just past the echo, which is broken where it reaches the terminal's last column. */
function endOfEcho(text: string, typed: string): number | undefined {
  const start = text.replaceAll("\n", "").indexOf(typed);
  if (start < 0) return undefined;
  let at = 0;
  for (let left = start + typed.length; left > 0; at++) if (text[at] !== "\n") left--;
  return at;
}

export function hasEcho(raw: string, typed: string): boolean {
  return drawings(raw).some((text) => endOfEcho(text, typed) !== undefined);
}

/** Returns the lines between the command's echo and the next prompt, once that has come. */
export function replyIn(raw: string, command: string, prompt: string): string[] | undefined {
  for (const text of drawings(raw)) {
    const start = endOfEcho(text, command);
    if (start === undefined || text[start] !== "\n") continue;
    const end = text.indexOf(`\n${prompt}`, start);
    if (end >= 0) return text.slice(start, end).split("\n").filter(Boolean);
  }
  return undefined;
}

const DUMP_ROW = /^[0-9a-f]{8}:? +((?:[0-9a-f]{2} {1,2}){1,16})/i;

/** Reads the first `length` bytes of a hex dump. The length keeps its text column from being read too. */
export function bytesIn(lines: readonly string[], length: number): Uint8Array | undefined {
  const digits = lines.map((line) => DUMP_ROW.exec(`${line} `)?.[1] ?? "").join("");
  const bytes = fromHex(digits.replaceAll(" ", ""));
  return bytes.length < length ? undefined : bytes.slice(0, length);
}
