import { printable } from "../../../support/text.ts";
import type { Port } from "../port.ts";
import { ShellLine } from "./line.ts";

/** A board may still be busy starting. */
const FIRST_REPLY_MILLIS = 5000;

/** Tells the reply to `help` from those to the probes before it. */
const HELP_MARK = /commands|help: command not found/i;

/** A shell, and what it says of itself. */
export interface ProbedShell {
  readonly line: ShellLine;
  readonly commands: ReadonlySet<string>;
  readonly isAkiraOs: boolean;
  /** The version of AkiraOS, such as `1.5.8`. Releases before that one do not report it. */
  readonly version?: string;
  /** Such as `AkiraOS 1.5.8`. */
  readonly firmware: string;
}

export async function probeShell(port: Port, prompt: string): Promise<ProbedShell> {
  const line = new ShellLine(port, prompt);
  // Replies are found by their echo, which an earlier client may have turned off.
  void port.write("\x03shell echo on\r");
  const help = await line.ask(["help"], FIRST_REPLY_MILLIS, HELP_MARK);
  const commands = new Set(help.flatMap((row) => /^ +(\w+) *(?::|$)/.exec(row)?.[1] ?? []));
  line.hasRetval = commands.has("retval");
  const isAkiraOs = commands.has("akira") || /akira/i.test(prompt);
  const versionOf = async (command: string): Promise<string> =>
    commands.has(command) ? (await line.ask([command, "version"])).join("\n") : "";
  const said = await versionOf(isAkiraOs ? "akira" : "kernel");
  const [, number] = /(?:AkiraOS|Zephyr version) v?(\d+\.\d+\.\d+)/.exec(said) ?? [];
  if (isAkiraOs) line.limits = { bytes: /nucleo_l476rg/.test(said) ? 63 : 127, words: 8 };
  const firmware = printable([isAkiraOs ? "AkiraOS" : "Zephyr", number ?? "shell"].join(" "));
  return { line, commands, isAkiraOs, version: isAkiraOs ? number : undefined, firmware };
}
