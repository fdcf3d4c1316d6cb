import { resolve } from "node:path";
import type { Command } from "commander";
import { utf8Length } from "../../support/bytes.ts";
import { stemOf } from "../../support/paths.ts";
import { printable } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { type ExportOptions, exportPage } from "../../viewer/export/export.ts";
import {
  deviceTimeOption,
  EXIT,
  type ExitCode,
  firmwareOption,
  lenientOption,
  uptimeOption,
  withExamples,
} from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { configOption, modeOption } from "../project-options.ts";
import { sensorSetting } from "../run/flags.ts";
import { print, warnAbout } from "../terminal.ts";

interface Flags extends Omit<ExportOptions, "sensors"> {
  readonly sensor?: Readonly<Record<string, string>>;
}

export function configure(command: Command): void {
  command
    .argument("[app...]", "a .wasm, .wat, .akpkg or project folder; with none, an empty player")
    .option("-o, --output <file>", "the page to write (default: the app's name, as .html)")
    .option("--board <name>", "a built-in board, an npm package, or PLATFORM:PATH")
    .addOption(firmwareOption())
    .addOption(deviceTimeOption())
    .option("--sensor <name=value>", "start a sensor at a value (repeatable)", sensorSetting)
    .addOption(uptimeOption())
    .option("--manifest <file>", "use this manifest instead of the app's own")
    .addOption(lenientOption())
    .addOption(modeOption())
    .addOption(configOption());
  withExamples(
    command,
    "akira export game.wasm -o game.html",
    "akira export logger --board uno --sensor temperature=30",
    "akira export -o player.html",
  );
}

export async function run(apps: string[], flags: Flags): Promise<ExitCode> {
  const output =
    flags.output ?? `${apps[0] === undefined ? "player" : stemOf(resolve(apps[0]))}.html`;
  checkOutputPath(output, ".html");
  const { html, warnings } = await exportPage(apps, { ...flags, sensors: flags.sensor, output });
  warnAbout(warnings);
  print(printable(`${output}: ${formatBytes(utf8Length(html))}`));
  return EXIT.ok;
}
