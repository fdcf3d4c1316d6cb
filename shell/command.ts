import type { Generation } from "../capabilities/firmware.ts";
import { DeviceError, ERRNO } from "../devices/errno.ts";
import type { LogFilter } from "./log-filter.ts";
import type { System } from "./system.ts";
import type { Tone } from "./tone.ts";

/** What a terminal remembers from one command to the next. */
export interface Session {
  folder: string;
  readonly logs: LogFilter;
  readonly history: string[];
  echo: boolean;
  colours: boolean;
  /** What the last command returned: 0, or a negative error number. */
  result: number;
  /** Set by a terminal that has a screen. */
  clearScreen?: () => void;
}

/** One run of one command. */
export interface Call extends Pick<System, "device" | "files"> {
  readonly system: System;
  readonly session: Session;
  readonly commands: CommandSet;
  print(...lines: string[]): void;
  say(tone: Tone, line: string): void;
  /** Lets app time pass. Ctrl-C ends the wait and the command. */
  wait(millis: number): Promise<void>;
}

export interface Command {
  readonly help: string;
  /** Zephyr's own words, where `help` says more. */
  readonly stockHelp?: string;
  /** Only firmware of this generation has the command. */
  readonly only?: Generation;
  /** The least and the most arguments. */
  readonly takes?: readonly [least: number, most?: number];
  /** The firmware's own reply to too few arguments, in place of Zephyr's. */
  readonly usage?: string;
  /** Lines that follow `usage`. */
  readonly usageNotes?: readonly string[];
  /** What Tab offers for the first argument. */
  readonly completes?: "app" | "path";
  readonly subcommands?: CommandSet;
  run?(call: Call, ...args: string[]): void | Promise<void>;
}

export type CommandSet = Readonly<Record<string, Command>>;

/** Thrown to end a command, with the message as its reply. `result` is what `retval` then prints. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly result: number = -ERRNO.EINVAL,
  ) {
    super(message);
  }
}

/** Turns a `DeviceError` into the firmware's reply. `reply` is called with the negative error number. */
export async function orFail<Result>(
  work: Promise<Result>,
  reply: (code: number) => string,
  result?: number,
): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    throw new Failure(reply(error.result), result ?? error.result);
  }
}

/** Looks up an own property, so that a word such as `constructor` is no command. */
export function entryOf<Value>(
  set: Readonly<Record<string, Value>> | undefined,
  word = "",
): Value | undefined {
  return set && Object.hasOwn(set, word) ? set[word] : undefined;
}

/** Joins cells that are padded to these widths, with a space between. */
export function columns(widths: readonly number[], ...cells: readonly (string | number)[]): string {
  return cells.map((cell, index) => String(cell).padEnd(widths[index] ?? 0)).join(" ");
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Returns Zephyr's help for a command and its subcommands. */
export function helpLines(name: string, { help, subcommands }: Command): string[] {
  return [`${name} - ${help}`, ...(subcommands ? ["Subcommands:", ...listing(subcommands)] : [])];
}

export function listing(commands: CommandSet): string[] {
  const width = Math.max(...Object.keys(commands).map((name) => name.length));
  return Object.entries(commands).map(([name, { help }]) => `  ${name.padEnd(width)}  : ${help}`);
}
