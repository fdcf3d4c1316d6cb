/** The firmware's own formats, which a project names in `build` variables. */

import { readFileLimited } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { shownPath } from "../paths.ts";

const MAX_BYTES = 4 * 1024 * 1024;

/** Kconfig writes an option that is off as a comment. */
const UNSET_OPTION = /^# (CONFIG_\w+) is not set\s*$/;

interface Line {
  readonly text: string;
  error(message: string, remedy: string): AkiraError;
}

/**
 * Reads the `X = v` and `X += v` lines of a make fragment, with keys as `Variables.assign` takes
 * them.
 */
export function readMakeFragment(file: string): [key: string, value: string][] {
  return linesOf(file).map(({ text, error }) => {
    const [, name, append, value] = /^(\w+)\s*(\+?)=(.*)$/s.exec(text) ?? [];
    if (name !== undefined) return [append ? `${name} +=` : name, value?.trim() ?? ""];
    throw error(`'${text}' is not an assignment`, "No make runs: write only X = v or X += v.");
  });
}

/** Reads the wanted options of an sdkconfig or prj.conf, which must be whole numbers. */
export function readOptions(file: string, wanted: readonly string[]): Map<string, number> {
  const options = new Map<string, number>();
  for (const { text, error } of linesOf(file)) {
    const [name = "", value = ""] = text.split("=").map((part) => part.trim());
    if (!wanted.includes(name)) continue;
    const number = parseNumber(value.replace(/^"(.*)"$/, "$1"));
    if (!number) throw error(`${name} is '${value}'`, "Give a whole number above zero.");
    options.set(name, number);
  }
  return options;
}

/** Reads the wanted options that are on or off. Their names lack `CONFIG_`. */
export function readSwitches(file: string, wanted: readonly string[]): Map<string, boolean> {
  const switches = new Map<string, boolean>();
  for (const { text, error } of linesOf(file, (line) => line.replace(UNSET_OPTION, "$1=n"))) {
    const [, name = "", value = ""] = /^CONFIG_(\w+)\s*=\s*(.*)$/s.exec(text) ?? [];
    if (!wanted.includes(name)) continue;
    if (value !== "y" && value !== "n") throw error(`CONFIG_${name} is '${value}'`, "Give y or n.");
    switches.set(name, value === "y");
  }
  return switches;
}

/** Reads the size in bytes of the `storage` row of an ESP-IDF partition table, if it has one. */
export function readStorageSize(file: string): number | undefined {
  for (const { text, error } of linesOf(file)) {
    const cells = text
      .split(/[,;]/.test(text) ? /[,;]/ : "\t")
      .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    const [name = "", , , , size = ""] = cells;
    if (name.toLowerCase() !== "storage") continue;
    const [, digits = "", unit = ""] = /^(\w+?) ?([KM]?)$/i.exec(size) ?? [];
    const count = parseNumber(digits);
    if (count !== undefined) return count * 1024 ** ["", "K", "M"].indexOf(unit.toUpperCase());
    throw error(`the size of storage is '${size}'`, "Write it like 0x10000, 64K or 1M.");
  }
  return undefined;
}

function parseNumber(text: string): number | undefined {
  return /^(0x[\da-f]{1,10}|\d{1,12})$/i.test(text) ? Number(text) : undefined;
}

/** Returns a file's lines, without comments and blank lines. */
function linesOf(file: string, rewrite = (line: string) => line): Line[] {
  const shown = shownPath(file);
  return decodeText(readFileLimited(shown, MAX_BYTES))
    .text.split(/\r\n|\r|\n/)
    .map((line, index) => ({
      text: (rewrite(line).split("#")[0] ?? "").trim(),
      error: (message: string, remedy: string) =>
        new AkiraError(`${shown}:${index + 1}: ${message}`, remedy),
    }))
    .filter(({ text }) => text !== "");
}
