import { type Command, Option } from "commander";
import { type DeployOptions, deploy } from "../../deploy/index.ts";
import { printable } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { EXIT, type ExitCode, firmwareOption, lenientOption, withExamples } from "../command.ts";
import { ProgressBar } from "../progress-bar.ts";
import { configOption, modeOption } from "../project-options.ts";
import { baudOption, wireLogOption } from "../serial-flags.ts";
import { print, warnAbout } from "../terminal.ts";

export function configure(command: Command): void {
  command
    .argument("<app>", "a .wasm, .wat, .akpkg or project folder")
    .option("--url <url>", "the device on the network, such as http://192.168.1.50:8080")
    .addOption(new Option("--token <text>", "the bearer token that it asks for").env("AKIRA_TOKEN"))
    .option("--port <path>", "the device's shell on a serial port")
    .addOption(baudOption("detected"))
    .addOption(wireLogOption())
    .option("--start", "start the app once it is installed")
    .option("--name <name>", "install it under this name instead of the manifest's")
    .option("--force", "install an app that the device's firmware could not run")
    .addOption(firmwareOption())
    .option(
      "--board <name>",
      "the device's board: to judge the app for, to build for, and for its port",
    )
    .option("--manifest <file>", "use this manifest instead of the app's own")
    .addOption(modeOption())
    .addOption(configOption())
    .addOption(lenientOption());
  withExamples(
    command,
    "akira deploy app.wasm --url 192.168.1.50 --start",
    "akira deploy app.wasm --port /dev/ttyUSB0",
  );
}

export async function run(app: string, flags: DeployOptions): Promise<ExitCode> {
  const bars = { send: new ProgressBar("Sending "), check: new ProgressBar("Checking") };
  const { name, bytes, device, firmware, started } = await deploy(app, {
    ...flags,
    onWarning: (warning) => warnAbout([warning]),
    onProgress(stage, done, total) {
      if (stage === "check") bars.send.clear();
      bars[stage].show(done, total);
    },
  }).finally(() => {
    for (const bar of Object.values(bars)) bar.clear();
  });
  const done = started ? "Installed and started" : "Installed";
  print(printable(`${done} ${name} (${formatBytes(bytes)}) on ${device}, ${firmware}`));
  return EXIT.ok;
}
