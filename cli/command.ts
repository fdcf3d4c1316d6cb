import { type Command, InvalidArgumentError, Option } from "commander";
import { FIRMWARES, firmwareLabel, firmwareNamed } from "../capabilities/firmware.ts";
import { AkiraError } from "../support/errors.ts";
import { parseDuration } from "../support/units.ts";

export const EXIT = { ok: 0, failed: 1, refused: 2, device: 3, interrupted: 130 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** What each file in `commands/` exports. */
export interface CommandModule {
  /** Declares the arguments, flags and help. */
  configure(command: Command): void;
  /** Takes the declared arguments in order, then the flags. */
  run(...argumentsThenFlags: never[]): Promise<ExitCode> | ExitCode;
}

/** Lets a library parser check a flag, so that its message appears under the flag's name. */
function parsedBy<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      throw new InvalidArgumentError(`${error.message}. ${error.remedy ?? ""}`.trim());
    }
  };
}

/** Parses a flag's duration into milliseconds. */
export const duration = parsedBy(parseDuration);

export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? "up" : `to ${most}`;
    throw new InvalidArgumentError(`Give a whole number from ${least} ${range}.`);
  };
}

/** Collects a flag that may be given more than once. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function firmwareOption(): Option {
  const names = FIRMWARES.map(firmwareLabel).join(", ");
  return new Option("--firmware <version>", `behave as that release does: ${names}`).argParser(
    parsedBy((text) => firmwareNamed(text).name),
  );
}

export function uptimeOption(): Option {
  return new Option(
    "--uptime <duration>",
    "start as if the board had been up this long, such as 2147482s",
  ).argParser(duration);
}

export function lenientOption(): Option {
  return new Option("--lenient", "load what the firmware would load although validation fails");
}

export function withExamples(command: Command, ...examples: string[]): void {
  command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}

export function deviceTimeOption(): Option {
  return new Option(
    "--device-time",
    "let work take the time that it would on the board: an estimate, within about a factor of two",
  );
}

export function sanitizeOption(): Option {
  return new Option(
    "--sanitize",
    "stop at the first misuse of memory, and list leaks; a project gets checks for undefined behaviour",
  );
}

export function profileOption(): Option {
  return new Option(
    "--profile <file.cpuprofile>",
    "save estimated device time by call stack, and print the costliest functions",
  );
}

export function formatOption(printed: string): Option {
  return new Option("--format <format>", `how to print ${printed}`)
    .choices(["text", "json"])
    .default("text");
}
