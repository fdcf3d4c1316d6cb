/** Finding clang, and running it. */
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { AkiraError, messageOf } from "../../../support/errors.ts";
import { isFile, isFolder, shownPath } from "../../paths.ts";
import { splitWords } from "../../read/variables.ts";
import type { Project, Tools } from "../../types.ts";

export interface ToolResult {
  readonly succeeded: boolean;
  /** The tool's diagnostics, with paths relative to the current folder. */
  readonly said: string;
}

/** Homebrew keeps LLVM off the PATH, and Apple's clang has no WebAssembly target. */
const HOMEBREW = ["/opt/homebrew/opt/llvm/bin", "/usr/local/opt/llvm/bin"];

const INSTALLERS: readonly [program: string, command: string][] = [
  ["apt-get", "sudo apt-get install clang lld"],
  ["dnf", "sudo dnf install clang lld"],
  ["pacman", "sudo pacman -S clang lld"],
  ["zypper", "sudo zypper install clang lld"],
  ["apk", "sudo apk add clang lld"],
];

const NO_TARGET = /unrecognized command.line option .--target|No available targets|unknown target/;
const NO_LINKER = /unable to execute command|wasm-ld.*(doesn't exist|not found)/;
const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;

export class Clang {
  /** The program, then any arguments that `CC` gave it. */
  readonly command: readonly [string, ...string[]];

  constructor(private readonly project: Project) {
    this.command = findCompiler(project.tools);
  }

  /** Runs clang in the project's folder, so that no path of this machine gets into the module. */
  run(args: readonly string[]): Promise<ToolResult> {
    const [program, ...first] = this.command;
    const { folder, tools } = this.project;
    const env = { ...process.env, PATH: tools.searchPath };
    const options = { cwd: folder, env, maxBuffer: MAX_OUTPUT_BYTES };
    return new Promise((settle, fail) => {
      execFile(program, [...first, ...args], options, (error, _, stderr) => {
        const cause = error && unusable(error.code, stderr, messageOf(error));
        if (cause) fail(new AkiraError(`${program} ${cause}`, remedyFor(tools)));
        else settle({ succeeded: !error, said: fromHere(stderr, folder).trimEnd() });
      });
    });
  }
}

function findCompiler(tools: Tools): [string, ...string[]] {
  const { cc, wasiSdk, searchPath } = tools;
  const folders = searchPath.split(delimiter).filter(Boolean);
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
  const preferred = process.platform === "darwin" ? [...HOMEBREW, ...folders] : folders;
  return [findProgram("clang", preferred) ?? newestClang(folders) ?? missing("PATH has no clang")];
}

function findProgram(name: string, folders: readonly string[]): string | undefined {
  const names = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((each) => resolve(folder, each))).find(isFile);
}

/** Debian's versioned packages install only `clang-19` and the like. */
function newestClang(folders: readonly string[]): string | undefined {
  const names = folders.filter(isFolder).flatMap((folder) => readdirSync(folder));
  const versions = names.flatMap((name) => /^clang-(\d+)$/.exec(name)?.[1] ?? []).map(Number);
  return findProgram(`clang-${Math.max(...versions)}`, folders);
}

function unusable(code: unknown, stderr: string, message: string): string | undefined {
  if (NO_TARGET.test(stderr)) return "cannot compile to WebAssembly";
  if (NO_LINKER.test(stderr)) return "cannot find its linker, wasm-ld";
  return typeof code === "string" ? `cannot be run: ${message}` : undefined;
}

function remedyFor({ cc }: Tools): string {
  const onLinux = INSTALLERS.find(([program]) => findProgram(program, ["/usr/bin", "/sbin"]))?.[1];
  const bySystem: Partial<Record<NodeJS.Platform, string>> = {
    darwin: "brew install llvm lld",
    win32: "winget install LLVM.LLVM",
  };
  const command = bySystem[process.platform] ?? onLinux;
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
