import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { AkiraError, codeOf } from "../support/errors.ts";
import { packagePath } from "../support/package.ts";
import { drained } from "./backlog.ts";
import { EXIT, type ExitCode } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";
import { reportError } from "./terminal.ts";

/** Runs one command and ends the process. */
export async function main(args: readonly string[]): Promise<void> {
  const owesVerdict = COMMANDS[args[0] ?? ""]?.judges === true && !args.includes("--watch");
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (codeOf(error) !== "EPIPE") process.exit(EXIT.device);
      // A reader such as `head` may leave early. That is no failure, but neither is it a pass.
      if (!owesVerdict) process.exit(EXIT.ok);
    });
  }
  process.on("uncaughtException", (error) => process.exit(exitCodeFor(error)));
  const code = await dispatch(args).catch(exitCodeFor);
  await Promise.all([process.stdout, process.stderr].map(drained));
  process.exit(code);
}

async function dispatch(args: readonly string[]): Promise<ExitCode> {
  const program = new Command("akira")
    .description("Run, test and audit AkiraOS WebAssembly apps before they reach a device.")
    .exitOverride()
    .showHelpAfterError("Add --help for usage.");
  const named = args[0] === "help" ? args[1] : args[0];
  if (named === undefined || named.startsWith("-")) {
    program.version(JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version);
  }
  let code: ExitCode = EXIT.ok;
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary).description(summary);
    if (name !== named) continue;
    const { configure, run } = await load();
    configure(command);
    command.action(async (...values: unknown[]) => {
      code = await run(...(values as never[]));
    });
  }
  await program.parseAsync(args, { from: "user" });
  return code;
}

function exitCodeFor(error: unknown): ExitCode {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.refused;
  reportError(error);
  return error instanceof AkiraError && error.kind === "input" ? EXIT.refused : EXIT.device;
}
