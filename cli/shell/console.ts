import { fstatSync } from "node:fs";
import type { Device } from "../../runtime/device.ts";
import { describeTrap } from "../../runtime/explain.ts";
import type { Shell } from "../../shell/shell.ts";
import { Script } from "../../shell/transports/script.ts";
import type { Transport } from "../../shell/transports/transport.ts";
import { printable } from "../../support/text.ts";
import { fail, hasColour, note, print, warn } from "../terminal.ts";
import type { ShellFlags } from "./flags.ts";

/** Connects the shell to standard input and output, as a terminal or as a script. */
export async function attach(shell: Shell, flags: ShellFlags): Promise<Transport> {
  const { pty, tcp, http, view, open } = flags;
  const { stdin, stdout } = process;
  // The null device is what a job in the background gets, and its end must not stop a server.
  const isElsewhere = stdin.isTTY
    ? (pty ?? tcp)
    : fstatSync(0).isCharacterDevice()
      ? (pty ?? tcp ?? http ?? view ?? open)
      : undefined;
  if (isElsewhere !== undefined) {
    shell.onLog((line) => print(line));
    return { finished: new Promise(() => undefined), interject: (write) => write() };
  }
  if (!stdin.isTTY || !stdout.isTTY || process.env.TERM === "dumb") {
    return new Script(shell, stdin, stdout);
  }
  const { Terminal } = await import("../../shell/transports/terminal.ts");
  shell.session.colours = hasColour(stdout);
  stdin.setRawMode(true);
  return new Terminal(shell, stdin, stdout, { local: true });
}

/** Prints on standard error what a real board would not: warnings, and where an app trapped. */
export function explain(device: Device, transport: Transport): void {
  const caution = ({ message, remedy }: { message: string; remedy?: string }): void =>
    transport.interject(() => warn(printable(message), remedy));
  device.warnings.forEach(caution);
  device.on("warning", caution);
  device.on("app", ({ app, end }) => {
    const { trap } = end ?? {};
    if (trap) transport.interject(() => fail(describeTrap(app, trap), trap.remedy));
  });
  device.on("net", (event) => {
    if (event.action === "listen") {
      transport.interject(() => note(`Listening on 127.0.0.1:${event.port} (${event.protocol})`));
    }
  });
}
