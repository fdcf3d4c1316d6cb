import type { Command } from "commander";
import { check, type FitnessResult, filesToCheck } from "../../audit/check.ts";
import { verdictText } from "../../audit/fitness.ts";
import { firmwareNamed } from "../../capabilities/firmware.ts";
import type { ReadOptions } from "../../manifest/types.ts";
import { counted, printable } from "../../support/text.ts";
import {
  EXIT,
  type ExitCode,
  firmwareOption,
  formatOption,
  lenientOption,
  withExamples,
} from "../command.ts";
import { fail, paint, print, printJson, reportFaults, warn, warnAbout } from "../terminal.ts";

interface Flags extends ReadOptions {
  readonly format: "text" | "json";
}

const SOURCES = {
  embedded: "embedded manifest",
  sidecar: "sidecar manifest",
  default: "no manifest, so the default",
  file: "manifest",
} as const;

export function configure(command: Command): void {
  command
    .argument(
      "<file...>",
      "apps (.wasm, .wat, .akpkg), projects, folders of them, or bare manifests",
    )
    .addOption(formatOption("the results"))
    .option("--manifest <file>", "check the apps with this manifest instead of their own")
    .option("--board <name>", "judge the apps for this board, and build projects for it")
    .addOption(firmwareOption())
    .addOption(lenientOption());
  withExamples(
    command,
    "akira check app.wasm",
    "akira check build/*.wasm --firmware 1.5.8 --format json",
  );
}

export async function run(files: string[], flags: Flags): Promise<ExitCode> {
  const results: FitnessResult[] = [];
  for (const file of filesToCheck(files)) {
    const result = await check(file, flags);
    if (flags.format === "text") printResult(result, flags);
    results.push(result);
  }
  if (flags.format === "json") printJson(results);
  return results.every(({ valid }) => valid) ? EXIT.ok : EXIT.refused;
}

function printResult(result: FitnessResult, { firmware }: Flags): void {
  const {
    file,
    manifest,
    dialect,
    source,
    errors,
    warnings,
    refused,
    compatible,
    obstacles = [],
  } = result;
  warnAbout(warnings);
  const said = [...warnings, ...errors];
  for (const { message, remedy } of obstacles) {
    if (!said.some((each) => each.message.endsWith(message))) warn(`${file}: ${message}`, remedy);
  }
  if (refused === "manifest") reportFaults(errors);
  else for (const { message, remedy } of errors) fail(message, remedy);
  if (manifest === null) {
    print(`${printable(file)}: ${paint("red", "refused")}, ${counted(errors.length, "fault")}`);
    return;
  }
  const { name, version, capabilities } = manifest;
  const origin = source === "default" ? SOURCES.default : `${SOURCES[source]}, ${dialect} dialect`;
  const summary = `${name} ${version} (${origin}): ${capabilities.join(", ") || "no capabilities"}`;
  const status = compatible === false ? paint("yellow", "valid") : paint("green", "ok");
  print(`${printable(file)}: ${status}, ${printable(summary)}`);
  if (compatible === undefined) return;
  print(`  ${printable(verdictText({ ...result, compatible }, firmwareNamed(firmware)))}`);
}
