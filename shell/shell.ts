import { ERRNO } from "../devices/errno.ts";
import type { Device } from "../runtime/device.ts";
import { AkiraError } from "../support/errors.ts";
import { printable } from "../support/text.ts";
import {
  type Call,
  type CommandSet,
  entryOf,
  Failure,
  helpLines,
  type Session,
} from "./command.ts";
import { commandsOf } from "./commands/index.ts";
import { LogFilter } from "./log-filter.ts";
import type { ShellOptions } from "./options.ts";
import { System } from "./system.ts";
import type { Tone } from "./tone.ts";
import { splitWords } from "./words.ts";

export type Reply = (line: string, tone: Tone) => void;

const MAX_WORDS = 8;
const MAX_HISTORY = 100;
/** What Zephyr returns for a command that has printed its help. */
const HELP_PRINTED = 1;
/** -ENOEXEC, for a line that names no command. */
const NOT_EXECUTED = -8;
const LOG_TONES: Readonly<Record<string, Tone>> = { err: "error", wrn: "warning" };

/**
 * The longest line is the firmware's buffer, less its terminator. akira's own `sim` may be longer,
 * for host paths.
 */
export function maxLineBytes(line: string): number {
  return /^\s*sim\s/.test(line) ? 4096 : 127;
}

/** One terminal's shell on a device. Only commands that wait, such as `kernel sleep`, pass time. */
export class Shell {
  /** @internal */
  readonly system: System;
  /** @internal */
  readonly commands: CommandSet;
  /** @internal */
  readonly session: Session = {
    folder: "/",
    logs: new LogFilter(),
    history: [],
    echo: true,
    colours: true,
    result: 0,
  };

  constructor(device: Device, options?: ShellOptions);
  /** @internal A further terminal on the same device. */
  constructor(system: System);
  constructor(device: Device | System, options?: ShellOptions) {
    this.system = device instanceof System ? device : new System(device, options);
    this.commands = commandsOf(this.system.firmware);
  }

  get prompt(): string {
    return this.system.firmware.prompt;
  }

  /** Runs a command, and returns the lines of its reply, without the prompt and without log lines. */
  async execute(line: string): Promise<string[]> {
    const lines: string[] = [];
    await this.run(line, (text) => lines.push(text));
    return lines;
  }

  /** As `execute`, but calls `reply` with each line as it comes. */
  async run(line: string, reply: Reply, signal?: AbortSignal): Promise<void> {
    const { system, session, commands } = this;
    const say = (tone: Tone, text: string): void => reply(printable(text), tone);
    const { device, files, pace } = system;
    const call: Call = {
      ...{ system, session, commands, device, files, say },
      print(...lines) {
        for (const text of lines) say("normal", text);
      },
      wait: (millis) => pace.wait(millis, signal),
    };
    remember(session.history, line);
    try {
      const words = wordsOf(line);
      if (words.length > 0) session.result = await dispatch(call, words);
    } catch (error) {
      if (device.lifetime.failure) throw error;
      session.result = error instanceof Failure ? error.result : -ERRNO.EINVAL;
      if (!signal?.aborted) for (const text of linesOf(error)) say("error", text);
    }
    await pace.settle();
  }

  /**
   * Listens to the device's log, as filtered by `log enable`. Returns a function that removes the
   * listener.
   */
  onLog(listener: Reply): () => void {
    return this.system.log.listen((entry) => {
      if (this.session.logs.shows(entry)) listener(entry.line, LOG_TONES[entry.level] ?? "normal");
    });
  }
}

function remember(history: string[], line: string): void {
  const text = printable(line.trim());
  if (text !== "" && text !== history.at(-1) && history.push(text) > MAX_HISTORY) history.shift();
}

function wordsOf(line: string): string[] {
  const most = maxLineBytes(line);
  if (Buffer.byteLength(line.trim()) > most) {
    throw new Failure(`Command too long: a line holds ${most} bytes.`);
  }
  const words = splitWords(line);
  if (words.length > MAX_WORDS)
    throw new Failure("Too many arguments in the command.", NOT_EXECUTED);
  return words;
}

/** Returns the command's result. */
async function dispatch(call: Call, [first = "", ...args]: string[]): Promise<number> {
  let [name, command] = [first, entryOf(call.commands, first)];
  if (!command) throw new Failure(`${first}: command not found`, NOT_EXECUTED);
  for (let inner = entryOf(command.subcommands, args[0]); inner; ) {
    [name, command] = [args.shift() ?? "", inner];
    inner = entryOf(inner.subcommands, args[0]);
  }
  if (!command.run || args[0] === "-h" || args[0] === "--help") {
    call.print(...helpLines(name, command));
    return HELP_PRINTED;
  }
  const [least, most = MAX_WORDS] = command.takes ?? [0];
  if (args.length >= least && args.length <= most) {
    await command.run(call, ...args);
    return 0;
  }
  const { usage, usageNotes = [] } = command;
  call.say("error", usage ? `Usage: ${usage}` : `${name}: wrong parameter count`);
  call.print(...(usage ? usageNotes : helpLines(name, command)));
  return -ERRNO.EINVAL;
}

function linesOf(error: unknown): string[] {
  if (error instanceof Failure) return [error.message];
  if (error instanceof AkiraError) return [error.message, error.remedy ?? []].flat();
  throw error;
}
