import type { Command } from "commander";
import { type BuildOptions, buildProject } from "../../project/build.ts";
import { printable } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { EXIT, type ExitCode, withExamples } from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { configOption, modeOption } from "../project-options.ts";
import { interruption } from "../run/interruption.ts";
import { note, print, reportError, warnAbout } from "../terminal.ts";

interface Flags extends BuildOptions {
  readonly printConfig?: boolean;
  readonly watch?: boolean;
}

export function configure(command: Command): void {
  command
    .argument("[dir]", "a folder with an akira.json, or with the upstream SDK's manifest.json", ".")
    .option("--board <name>", "a built-in board, an npm package, or PLATFORM:PATH")
    .addOption(modeOption())
    .addOption(configOption())
    .option("-o, --output <file>", "the module to write (default: dist/NAME.wasm)")
    .option("--component", "build a component, NAME.component.wasm, which no firmware runs yet")
    .option("--print-config", "print the resolved project as JSON, and build nothing")
    .option("--watch", "build again whenever a file changes");
  withExamples(
    command,
    "akira build",
    "akira build game --board akiraconsole -o game.wasm",
    "akira build --board esp32:./boards/badge --config title=Demo --print-config",
  );
}

export async function run(folder: string, flags: Flags): Promise<ExitCode> {
  if (flags.output !== undefined) checkOutputPath(flags.output, ".wasm");
  if (flags.printConfig) await printConfig(folder, flags);
  else if (!flags.watch) await build(folder, flags);
  else return Promise.race([watch(folder, flags), interruption().then(() => EXIT.interrupted)]);
  return EXIT.ok;
}

async function printConfig(folder: string, flags: Flags): Promise<void> {
  const { loadProject } = await import("../../project/load.ts");
  const { formatConfig } = await import("../../project/print-config.ts");
  const project = await loadProject(folder, flags);
  warnAbout(project.notes);
  process.stdout.write(formatConfig(project, flags.output));
}

async function build(folder: string, flags: Flags): Promise<void> {
  const { project, app, wasCurrent } = await buildProject(folder, flags);
  warnAbout(app.warnings);
  const { name, version } = app.manifest;
  const facts = [`${name} ${version} for ${project.board.id}`, formatBytes(app.wasm.length)];
  print(printable(`${app.file}: ${facts.join(", ")}${wasCurrent ? ", up to date" : ""}`));
}

async function watch(folder: string, flags: Flags): Promise<never> {
  const { watchApps } = await import("../../project/dependencies.ts");
  for (;;) {
    const changed = await watchApps([folder], flags);
    await build(folder, flags).catch(reportError);
    note("Watching for changes. Ctrl-C ends it.");
    await changed();
  }
}
