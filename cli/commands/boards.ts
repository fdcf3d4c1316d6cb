import type { Command } from "commander";
import { LATEST } from "../../capabilities/firmware.ts";
import { type Hardware, screenSize } from "../../devices/hardware.ts";
import { listBoards } from "../../project/boards.ts";
import { PLATFORMS } from "../../project/read/board.ts";
import { familiesLeftOut } from "../../runtime/load/board-imports.ts";
import { counted, listed, printable } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { EXIT, type ExitCode, formatOption, withExamples } from "../command.ts";
import { note, paint, print, printJson, warn } from "../terminal.ts";

interface Flags {
  readonly format: "text" | "json";
}

export function configure(command: Command): void {
  command
    .argument("[dir]", "the project whose targets/ folder and packages to look in", ".")
    .addOption(formatOption("them"));
  withExamples(command, "akira boards", "akira boards game --format json");
}

export function run(folder: string, { format }: Flags): ExitCode {
  const boards = listBoards(folder);
  for (const { name, fault } of boards) if (fault) warn(`${name} cannot be used: ${fault}`);
  if (format === "json") {
    printJson(boards);
    return EXIT.ok;
  }
  const width = Math.max(...boards.map(({ name }) => name.length)) + 2;
  for (const { name, origin, description, hardware } of boards) {
    if (!hardware) continue;
    const title = [description, `(${origin})`].filter(Boolean).join(" ");
    print(paint("bold", printable(name).padEnd(width)) + printable(title));
    print(" ".repeat(width) + paint("dim", summaryOf(hardware)));
    const leftOut = familiesLeftOut(hardware, LATEST).map(({ family }) => family);
    if (leftOut.length === 0) continue;
    print(" ".repeat(width) + paint("dim", `no imports for ${leftOut.join(", ")}`));
  }
  note(`\n--board also takes PLATFORM:./FOLDER, or a bare ${listed(PLATFORMS, "or")}.`);
  return EXIT.ok;
}

function summaryOf(hardware: Hardware): string {
  const { display, buttons, sensors, memory, provider } = hardware;
  const { width, height } = screenSize(hardware);
  return [
    display ? `${width}x${height}` : "no screen",
    counted(Object.keys(buttons).length, "button"),
    counted(Object.keys(sensors).length, "sensor"),
    `${formatBytes(memory.heap)} for apps`,
    ...(provider ? ["custom devices"] : []),
  ].join(", ");
}
