import type { Command } from "commander";
import type { Port } from "../../devices/serial/port.ts";
import { openPort } from "../../node/serial/open-port.ts";
import { resolveHardware } from "../../project/resolve.ts";
import { outputBacklog } from "../backlog.ts";
import { EXIT, type ExitCode, withExamples } from "../command.ts";
import { interruption } from "../run/interruption.ts";
import { baudOption, wireLogOption } from "../serial-flags.ts";
import { note } from "../terminal.ts";

/** Ctrl-], as in telnet. Ctrl-C belongs to the board. */
const LEAVE = 0x1d;
/** After piped input has ended, how long the board must be quiet for the command to end. */
const QUIET_MILLIS = 1000;

interface Flags {
  readonly port: string;
  readonly baud?: number;
  readonly board?: string;
  readonly wireLog?: string;
}

export function configure(command: Command): void {
  command
    .requiredOption("--port <path>", "the serial port")
    .addOption(baudOption("the board's, or 115200"))
    .option("--board <name>", "take the speed and the levels of DTR and RTS from this board")
    .addOption(wireLogOption());
  withExamples(
    command,
    "akira monitor --port /dev/ttyUSB0",
    'echo "app list" | akira monitor --port /dev/ttyUSB0',
  );
}

function typeInto(port: Port): Promise<ExitCode> {
  process.stdin.setRawMode(true);
  note(`${port.path} at ${port.baud} baud. Ctrl-] leaves.`);
  return new Promise((resolve) => {
    process.stdin.on("data", (keys: Buffer) => {
      const at = keys.indexOf(LEAVE);
      const written = port.write(at < 0 ? keys : keys.subarray(0, at));
      if (at >= 0) resolve(written.then(() => EXIT.ok));
    });
  });
}

/**
 * Sends standard input to the port. With no input at all, the command only listens until it is
 * interrupted.
 */
async function pipeInto(port: Port, heard: () => number): Promise<ExitCode> {
  let hasSent = false;
  for await (const chunk of process.stdin) {
    await port.write(chunk);
    hasSent = true;
  }
  for (;;) {
    const before = heard();
    const hasSpoken = await port.within(QUIET_MILLIS, () => heard() > before || undefined);
    // While the reader is behind, the board is not listened to and only seems quiet.
    const backlog = outputBacklog();
    if (backlog) await backlog;
    else if (hasSent && !hasSpoken) return EXIT.ok;
  }
}

export async function run(flags: Flags): Promise<ExitCode> {
  const { serial } = await resolveHardware(flags);
  const port = await openPort(flags.port, { ...serial, baud: flags.baud ?? serial.baud }, flags);
  port.holdBack = outputBacklog;
  let heard = 0;
  port.onData = (chunk) => {
    heard += chunk.length;
    process.stdout.write(chunk);
  };
  try {
    return await Promise.race([
      process.stdin.isTTY ? typeInto(port) : pipeInto(port, () => heard),
      interruption().then(() => EXIT.interrupted),
      port.lost.then((failure) => Promise.reject(failure)),
    ]);
  } finally {
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    await port.close();
  }
}
