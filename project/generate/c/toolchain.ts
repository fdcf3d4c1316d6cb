/** Finding clang, and running it. */
import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { AkiraError, messageOf } from "../../../support/errors.ts";
import { isFile, shownPath } from "../../paths.ts";
import { findLlvmPrograms, findProgram, foldersIn, installCommand } from "../../programs.ts";
import { splitWords } from "../../read/variables.ts";
import type { Project, Tools } from "../../types.ts";

export interface ToolResult {
  readonly succeeded: boolean;
  /** The tool's diagnostics, with paths relative to the current folder. */
  readonly said: string;
  /** Its standard output. */
  readonly printed: string;
}

const NO_TARGET = /unrecognized command.line option .--target|No available targets|unknown target/;
const NO_LINKER = /unable to execute command|wasm-ld.*(doesn't exist|not found)/;
const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;

export class Clang {
  /** The program, then any arguments that `CC` gave it. */
  readonly command: readonly [string, ...string[]];

  constructor(private readonly project: Pick<Project, "folder" | "tools">) {
    this.command = findCompiler(project.tools);
  }

  /** Runs clang in the project's folder, so that no path of this machine gets into the module. */
  run(args: readonly string[]): Promise<ToolResult> {
    const [program, ...first] = this.command;
    const { folder, tools } = this.project;
    const env = { ...process.env, PATH: tools.searchPath };
    const options = { cwd: folder, env, maxBuffer: MAX_OUTPUT_BYTES };
    return new Promise((settle, fail) => {
      execFile(program, [...first, ...args], options, (error, printed, stderr) => {
        const cause = error && unusable(error.code, stderr, messageOf(error));
        if (cause) fail(new AkiraError(`${program} ${cause}`, remedyFor(tools)));
        else settle({ succeeded: !error, said: fromHere(stderr, folder).trimEnd(), printed });
      });
    });
  }
}

function findCompiler(tools: Tools): [string, ...string[]] {
  const { cc, wasiSdk, searchPath } = tools;
  const folders = foldersIn(searchPath);
  const missing = (what: string): never => {
    throw new AkiraError(`C needs clang and wasm-ld, and ${what}`, remedyFor(tools));
  };
  if (cc !== undefined) {
    const [name = "", ...args] = isFile(cc) ? [cc] : splitWords(cc);
    const program = findProgram(name, /[/\\]/.test(name) ? ["."] : folders);
    return [program ?? missing(`CC names '${name}', which is not there`), ...args];
  }
  if (wasiSdk !== undefined) {
    const program = findProgram("clang", [join(wasiSdk, "bin")]);
    return [program ?? missing(`WASI_SDK_PATH (${wasiSdk}) has no bin/clang`)];
  }
  return [findLlvmPrograms("clang", folders)[0] ?? missing("PATH has no clang")];
}

function unusable(code: unknown, stderr: string, message: string): string | undefined {
  if (NO_TARGET.test(stderr)) return "cannot compile to WebAssembly";
  if (NO_LINKER.test(stderr)) return "cannot find its linker, wasm-ld";
  return typeof code === "string" ? `cannot be run: ${message}` : undefined;
}

function remedyFor({ cc }: Tools): string {
  const command = installCommand({ linux: "clang lld", darwin: "llvm lld", win32: "LLVM.LLVM" });
  return [
    command ? `Install them with: ${command}` : "Install your system's clang and lld packages.",
    cc ? "CC must be unset, or name a clang." : "Or point CC or WASI_SDK_PATH at them.",
    "WebAssembly text needs no compiler: akira new NAME --template wat",
  ].join("\n");
}

function fromHere(diagnostics: string, folder: string): string {
  return diagnostics.replace(
    /^(In file included from )?(\S.*?)(?=:\d+:(\d+: |$))/gm,
    (_, lead = "", path: string) => lead + shownPath(resolve(folder, path)),
  );
}
