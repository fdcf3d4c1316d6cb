import { ManifestError, placeOf, refusalLine } from "../manifest/errors.ts";
import type { Diagnostic } from "../manifest/types.ts";
import { AkiraError, messageOf } from "../support/errors.ts";
import { jsonText, printable, printableLines } from "../support/text.ts";
import { messageStream } from "./backlog.ts";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function paint(
  style: Style,
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return hasColour(stream) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Prints a line of the command's result. The caller makes app-supplied text `printable`. */
export function print(line = ""): void {
  process.stdout.write(`${line}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(jsonText(value));
}

/** Prints a line of akira's own on standard error. */
export function note(text: string): void {
  messageStream().write(`${printableLines(text)}\n`);
}

function announce(label: string, style: Style, message: string, remedy?: string): void {
  const advice = remedy === undefined ? "" : `\n${printableLines(remedy).replace(/^/gm, "  ")}`;
  messageStream().write(
    `${paint(style, label, process.stderr)} ${printableLines(message)}${advice}\n`,
  );
}

export function warn(message: string, remedy?: string): void {
  announce("warning:", "yellow", message, remedy);
}

export function fail(message: string, remedy?: string): void {
  announce("error:", "red", message, remedy);
}

export function warnAbout(diagnostics: readonly Diagnostic[]): void {
  for (const { file, line, section, message, remedy } of diagnostics) {
    const place = line === undefined || section !== undefined ? file : `${file}:${line}`;
    warn(printable(`${place}: ${message}`), remedy);
  }
}

/** Prints each fault as a device does, without a prefix, and then its place and its remedy. */
export function reportFaults(faults: readonly Diagnostic[]): void {
  for (const fault of faults) {
    note(refusalLine(fault));
    note(`  at ${printable(placeOf(fault))}`);
    if (fault.remedy !== undefined) note(`  ${printable(fault.remedy)}`);
  }
}

export function reportError(error: unknown): void {
  if (error instanceof ManifestError) {
    reportFaults(error.faults);
  } else if (error instanceof AkiraError) {
    fail(error.message, error.remedy);
  } else {
    fail(
      `akira failed unexpectedly: ${messageOf(error)}`,
      "This is a fault in akira. Set AKIRA_DEBUG=1 to see where, and please report it.",
    );
  }
  if (process.env.AKIRA_DEBUG && error instanceof Error) note(error.stack ?? "");
}

/** Whether a person is likely to be watching. Some CI services give their jobs a terminal. */
export function hasAudience(): boolean {
  return process.stdout.isTTY === true && process.stderr.isTTY === true && !process.env.CI;
}
