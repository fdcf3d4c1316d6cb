/** Finding LLDB, and starting it. */
import { spawn, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import type { App } from "../../manifest/types.ts";
import { LOOPBACK } from "../../node/net/loopback.ts";
import { packagePath } from "../../node/package.ts";
import { findLlvmPrograms, foldersIn, installCommand } from "../../project/programs.ts";
import { AkiraError } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import { lendCtrlC } from "../run/interruption.ts";
import { warn } from "../terminal.ts";

/** Version 21 shows one frame, and no locals. */
const LEAST_VERSION = 22;
const VERSION_MILLIS = 20_000;

export interface Lldb {
  readonly exited: Promise<void>;
  end(): void;
}

/** Returns the path of the first LLDB that is new enough. */
export function findLldb(): string {
  const { LLDB, PATH = "" } = process.env;
  const programs = LLDB ? [LLDB] : findLlvmPrograms("lldb", foldersIn(PATH));
  const found: string[] = [];
  for (const program of programs) {
    const { stdout, error } = spawnSync(program, ["--version"], { timeout: VERSION_MILLIS });
    const version = /lldb version (\d+)[\w.]*/.exec(`${stdout}`);
    if (Number(version?.[1]) >= LEAST_VERSION) return program;
    const what = error ? "cannot be run" : `is ${version?.[0] ?? "not LLVM's own LLDB"}`;
    found.push(`${program} ${what}`);
  }
  const command = installCommand({
    linux: "lldb",
    apt: `lldb-${LEAST_VERSION}`,
    darwin: "llvm",
    win32: "LLVM.LLVM",
  });
  throw new AkiraError(
    `Debugging needs LLDB ${LEAST_VERSION} or later, and ${listed(found) || "PATH has no lldb"}`,
    [
      command ? `Install it with: ${command}` : "Install your system's lldb package.",
      "Or point LLDB at one, or wait for another debugger with --gdb PORT.",
    ].join("\n"),
  );
}

/** The commands that attach LLDB. A project's module names its sources by relative paths. */
export function attachCommands({ project }: App, port: number): string[] {
  const folders = [
    ["akira/sdk", packagePath("sdk")],
    ["akira/boards", packagePath("boards")],
    [".", resolve(project ?? ".")],
  ];
  const map = folders.flat().map((path) => `"${path.replace(/["\\`]/g, "\\$&")}"`);
  return [
    ...(project === undefined ? [] : [`settings set target.source-map ${map.join(" ")}`]),
    "command regex monitor 's/(.*)/process plugin packet monitor %1/'",
    `process connect --plugin wasm connect://${LOOPBACK}:${port}`,
  ];
}

/** Hands the terminal to LLDB, which starts with these commands. */
export function startLldb(program: string, commands: readonly string[]): Lldb {
  const child = spawn(
    program,
    commands.flatMap((command) => ["-o", command]),
    { stdio: "inherit" },
  );
  const end = (): void => void child.kill();
  lendCtrlC(true);
  process.once("exit", end);
  const exited = new Promise<void>((resolve) => {
    child.on("error", ({ message }) => warn(`${program} cannot be run: ${message}`));
    child.on("close", () => resolve());
  });
  return { exited: exited.then(() => lendCtrlC(false)), end };
}
