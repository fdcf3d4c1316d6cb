import type { Command } from "commander";
import { inRanges } from "../../devices/serial/routes.ts";
import { appAt } from "../../project/find-apps.ts";
import { isProject } from "../../project/resolve.ts";
import { AkiraError } from "../../support/errors.ts";
import { printable, printableLines } from "../../support/text.ts";
import { EXIT, type ExitCode, formatOption, withExamples } from "../command.ts";
import { type BoardFlags, type BoardReport, examineBoard } from "../doctor/board.ts";
import { type Check, checkComputer } from "../doctor/computer.ts";
import { baudOption, protocolOption, wireLogOption } from "../serial-flags.ts";
import { paint, print, printJson, warn } from "../terminal.ts";

const COLOURS = { ok: "green", missing: "yellow", failed: "red" } as const;
const STATUS_WIDTH = 8;
const NAME_WIDTH = 10;

interface Flags extends Partial<BoardFlags> {
  readonly format: "text" | "json";
}

export function configure(command: Command): void {
  command
    .argument("[app]", "a project whose tools to look for; with --port, an app whose pins to show")
    .option("--port <path>", "examine the board on this serial port, driving no output")
    .addOption(baudOption("detected"))
    .addOption(protocolOption())
    .option("--board <name>", "the board's definition, which maps the app's pins")
    .addOption(wireLogOption())
    .addOption(formatOption("it"));
  withExamples(command, "akira doctor", "akira doctor blink.wat --board uno --port /dev/ttyACM0");
}

function printChecks(checks: readonly Check[]): void {
  const indent = " ".repeat(STATUS_WIDTH + NAME_WIDTH + 2);
  for (const { name, neededFor, status, detail, remedy } of checks) {
    const lines = status === "ok" ? [detail] : [detail, `It is needed for ${neededFor}.`, remedy];
    const text = printableLines(lines.filter(Boolean).join("\n")).replaceAll("\n", `\n${indent}`);
    print(
      `${paint(COLOURS[status], status.padEnd(STATUS_WIDTH))} ${name.padEnd(NAME_WIDTH)} ${text}`,
    );
  }
}

function printBoard({ wiring, definition, pins, roundTripMs, warnings }: BoardReport): void {
  for (const line of wiring) print(printable(line));
  print(`A request and its answer take ${roundTripMs} ms.`);
  print(printable(`The app's pins, by the definition ${definition}:`));
  if (pins.length === 0) print("  It uses none.");
  for (const { pin, onBoard, name } of pins) {
    if (onBoard !== null)
      print(printable(`  ${String(pin).padStart(2)} is ${name ?? `pin ${onBoard}`}`));
  }
  const simulated = inRanges(pins.flatMap(({ pin, onBoard }) => (onBoard === null ? pin : [])));
  if (simulated) print(`  Not on the board, and so simulated: ${simulated}`);
  for (const { message, remedy } of warnings) warn(message, remedy);
}

export async function run(app: string | undefined, flags: Flags): Promise<ExitCode> {
  const { port, baud, protocol, board, wireLog, format } = flags;
  const show = <Report>(report: Report, asText: (report: Report) => void): void =>
    format === "json" ? printJson(report) : asText(report);
  if (port !== undefined) {
    show(await examineBoard({ ...flags, port }, app), printBoard);
    return EXIT.ok;
  }
  if ((baud ?? protocol ?? board ?? wireLog) !== undefined) {
    throw new AkiraError("--baud, --protocol, --board and --wire-log need a port", "Give --port.");
  }
  if (app !== undefined && !isProject(app)) {
    throw new AkiraError(`${app} is not a project folder`, "To see an app's pins, give --port.");
  }
  const checks = await checkComputer(app === undefined ? "." : appAt(app));
  show(checks, printChecks);
  return checks.some(({ status }) => status === "failed") ? EXIT.failed : EXIT.ok;
}
