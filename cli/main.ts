import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { fileError } from "../node/files.ts";
import { packagePath } from "../node/package.ts";
import { AkiraError, codeOf } from "../support/errors.ts";
import { drained } from "./backlog.ts";
import { EXIT, type ExitCode } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";
import { after, interrupt, interruptionSoFar, waitForReader } from "./run/interruption.ts";
import { reportError, warn } from "./terminal.ts";

/** The error codes of a write to a pipe or a socket that has been closed. */
const READER_GONE = ["EPIPE", "ECONNRESET"];

/** How long a command has to save its files after a failure that nothing caught. */
const SAVING_MILLIS = 10_000;

/** Runs one command and ends the process. */
export async function main(args: readonly string[]): Promise<void> {
  const judges = COMMANDS[args[0] ?? ""]?.judges === true || args.includes("--exit-code");
  const owesVerdict = judges && !args.includes("--watch");
  let failure: ExitCode | undefined;

  function failWith(error: unknown): void {
    if (failure !== undefined) return;
    process.exitCode = failure = exitCodeFor(error);
    if (!interrupt("host-failure")) process.exit(failure);
    after(SAVING_MILLIS, () => process.exit(failure));
  }

  for (const [name, stream] of [
    ["standard output", process.stdout],
    ["standard error", process.stderr],
  ] as const) {
    stream.on("error", (error) => {
      const code = codeOf(error) ?? "";
      // A terminal that has closed refuses writes before its SIGHUP arrives.
      if (code === "EIO" && stream.isTTY) interrupt("interrupted");
      else if (!READER_GONE.includes(code)) failWith(fileError("write to", name, error));
      // A reader such as `head` may leave early. That is no failure, but neither is it a pass.
      else if (!owesVerdict) interrupt("closed-pipe");
    });
  }
  process.on("uncaughtException", failWith);
  const code = await dispatch(args).catch(exitCodeFor);
  const finalCode = await flush(code);
  process.exit(failure ?? finalCode);
}

/** Waits for the readers to take the remaining output. If they never do, a success becomes a failure. */
async function flush(code: ExitCode): Promise<ExitCode> {
  const isRead = await waitForReader(Promise.all([process.stdout, process.stderr].map(drained)));
  if (!isRead) warn("The rest of the output is dropped, as nothing is reading it");
  const cause = interruptionSoFar();
  if (cause === "closed-pipe") return code === EXIT.interrupted ? EXIT.ok : code;
  if (isRead || code !== EXIT.ok) return code;
  return cause === "timeout" ? EXIT.failed : EXIT.interrupted;
}

async function dispatch(args: readonly string[]): Promise<ExitCode> {
  const program = new Command("akira")
    .description("Run, test and audit AkiraOS WebAssembly apps before they reach a device.")
    .addHelpText("after", () => `\nThe manual starts at ${packagePath("README.md")}`)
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
