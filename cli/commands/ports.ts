import type { Command } from "commander";
import { listPorts } from "../../project/ports.ts";
import { listed, printable } from "../../support/text.ts";
import { EXIT, type ExitCode, formatOption, withExamples } from "../command.ts";
import { note, paint, print, printJson } from "../terminal.ts";

interface Flags {
  readonly format: "text" | "json";
}

export function configure(command: Command): void {
  command.addOption(formatOption("them"));
  withExamples(command, "akira ports", "akira ports --format json");
}

export async function run({ format }: Flags): Promise<ExitCode> {
  const ports = await listPorts();
  if (format === "json") {
    printJson(ports);
    return EXIT.ok;
  }
  if (ports.length === 0) note("No serial port was found. Is the cable one that carries data?");
  const width = Math.max(0, ...ports.map(({ path }) => path.length));
  for (const { path, usb, manufacturer, boards } of ports) {
    const advice = listed(
      boards.map((name) => `--board ${name}`),
      "or",
    );
    const facts = [usb, manufacturer, advice].filter(Boolean).join("  ");
    print(`${paint("bold", printable(path.padEnd(width)))}  ${printable(facts)}`.trimEnd());
  }
  return EXIT.ok;
}
