import { type Command, Option } from "commander";
import type { Analysis, Mode } from "../../project/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import { type ExitCode, repeated, wholeNumber, withExamples } from "../command.ts";
import { chooseApp } from "../debug/choose-app.ts";
import { findLldb } from "../debug/lldb.ts";
import { DebugSession, type SessionOptions } from "../debug/session.ts";
import { declareRunFlags, type RunFlags } from "../run/flags.ts";
import { interrupt, interruption } from "../run/interruption.ts";
import { planRun, startRun, wantsViewer } from "../run/start.ts";
import { supervise } from "../run/supervise.ts";

interface Flags extends RunFlags {
  readonly gdb?: number;
  readonly app?: string;
  readonly oneLine?: string[];
  readonly stopAtDenial?: boolean;
  readonly mode?: Mode;
}

const SCENARIO = /\.ya?ml$/i;
/** A scenario says for itself what the other flags would. */
const SCENARIO_FLAGS = [
  ...["gdb", "app", "oneLine", "stopAtDenial"],
  ...["mode", "sanitize", "firmware", "board", "trace", "view", "open", "headless"],
];

export function configure(command: Command): void {
  command
    .argument("<app...>", "what akira run takes, or one scenario")
    .optionsGroup("The debugger:")
    .option(
      "--gdb <port>",
      "start no LLDB, and wait for a debugger on this loopback port",
      wholeNumber(0, 65_535),
    )
    .addOption(
      new Option("-o, --one-line <command>", "have LLDB run this once it is attached (repeatable)")
        .argParser(repeated)
        .conflicts("gdb"),
    )
    .option("--app <name>", "the app to debug, when there are several")
    .option("--stop-at-denial", "stop when a host call is denied");
  declareRunFlags(command);
  for (const option of command.options) {
    if (option.long === "--mode")
      option.description = "debug this build, in place of one without optimisation";
    if (option.long === "--watch" || option.long === "--profile") option.hideHelp();
  }
  withExamples(
    command,
    "akira debug .",
    'akira debug app.akira.yaml -o "b main.c:24" -o continue',
    "akira debug game.wasm --open --gdb 1234",
  );
}

export async function run(targets: string[], flags: Flags): Promise<ExitCode> {
  const scenario = targets.find((target) => SCENARIO.test(target));
  refuseFlags(targets, flags, scenario !== undefined);
  const options: SessionOptions = {
    lldb: flags.gdb === undefined ? findLldb() : undefined,
    port: flags.gdb,
    commands: flags.oneLine,
    stopsAtDenials: flags.stopAtDenial,
  };
  const analyses: Analysis[] = [flags.mode === undefined ? "debug" : "symbols"];
  if (scenario === undefined) return debugApps(targets, flags, analyses, options);
  const { debugScenario } = await import("../debug/scenario.ts");
  return debugScenario(scenario, { ...flags, analyses }, options);
}

function refuseFlags(targets: readonly string[], flags: Flags, isScenario: boolean): void {
  if (flags.watch || flags.profile !== undefined) {
    const flag = flags.watch ? "--watch" : "--profile";
    throw new AkiraError(`${flag} does not work under the debugger`, "Give it to akira run.");
  }
  if (!isScenario) return;
  if (targets.length > 1) {
    throw new AkiraError("A scenario is debugged by itself", "Name one file, and nothing else.");
  }
  const unused = Object.keys(flags)
    .filter((key) => !SCENARIO_FLAGS.includes(key))
    .map((key) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
  if (unused.length > 0) {
    throw new AkiraError(
      `${listed(unused)} cannot be given with a scenario`,
      "A scenario sets up its own run.",
    );
  }
}

async function debugApps(
  apps: readonly string[],
  flags: Flags,
  analyses: readonly Analysis[],
  options: SessionOptions,
): Promise<ExitCode> {
  const plain = await planRun(apps, flags, { analyses });
  const debugSession = new DebugSession(chooseApp([plain.board], flags.app).app, options);
  const board = { ...plain.board, instruments: [debugSession.debugger] };
  const planned = { ...plain, board, debugSession };
  return debugSession.oversee(async () => {
    if (flags.timeout !== undefined) {
      debugSession.debugger.runningTime.setTimer(() => interrupt("timeout"), flags.timeout);
    }
    if (!wantsViewer(planned))
      return supervise(await startRun(planned), apps, flags, interruption());
    const { runLive } = await import("../run/live.ts");
    return runLive(apps, flags, planned, interruption());
  });
}
