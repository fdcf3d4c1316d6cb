/** Finding cargo and Rust's WebAssembly target, and running cargo. */
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { AkiraError, messageOf } from "../../../support/errors.ts";
import { isFolder } from "../../paths.ts";
import { findProgram, foldersIn, installCommand } from "../../programs.ts";
import type { Tools } from "../../types.ts";
import { TRIPLE } from "../linking.ts";

type Places = Pick<Tools, "cargo" | "searchPath">;

export interface Output {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Debian 12's, and the first whose cargo takes `--config`. */
const OLDEST_MINOR = 63;
const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
const ADD_TARGET = `rustup target add ${TRIPLE}`;

/** Returns the path of cargo. Throws an error that says how to install it. */
export function findCargo({ cargo, searchPath }: Places): string {
  const folders = [...foldersIn(searchPath), join(homedir(), ".cargo", "bin")];
  const found = findProgram(cargo ?? "cargo", /[/\\]/.test(cargo ?? "") ? ["."] : folders);
  if (found) return found;
  if (cargo) {
    throw new AkiraError(`CARGO names '${cargo}', which is not there`, "Correct it, or unset it.");
  }
  throw new AkiraError("Rust needs cargo, and PATH has none", installRemedy());
}

/**
 * Returns the version of the rustc that cargo would run in `folder`. Throws, with the remedy, if
 * that is too old or lacks the WebAssembly target.
 */
export async function findWasmTarget(places: Places, folder = "."): Promise<string> {
  const cargo = findCargo(places);
  const rustc = process.env.RUSTC ?? findProgram("rustc", [dirname(cargo)]) ?? "rustc";
  const ask = (...args: string[]): Promise<Output> => run(rustc, args, places, folder);
  const { stdout, stderr } = await ask("--version");
  const [version, minor] = /\b1\.(\d+)\.\d+/.exec(stdout) ?? [];
  if (!version) throw new AkiraError(`${rustc} gives no version:\n${stderr}`, installRemedy());
  if (Number(minor) < OLDEST_MINOR) {
    const message = `Rust ${version} is too old: akira needs 1.${OLDEST_MINOR} or later`;
    throw new AkiraError(message, installRemedy());
  }
  const libraries = (await ask("--target", TRIPLE, "--print", "target-libdir")).stdout.trim();
  if (isFolder(libraries) && readdirSync(libraries).some((name) => name.startsWith("libcore-"))) {
    return version;
  }
  const hasRustup = findProgram("rustup", [dirname(cargo)]) !== undefined;
  throw new AkiraError(
    `Rust ${version} lacks the target ${TRIPLE}`,
    hasRustup ? `Add it with: ${ADD_TARGET}` : installRemedy(),
  );
}

export function runCargo(
  args: readonly string[],
  places: Places,
  folder: string,
  variables: Record<string, string> = {},
): Promise<Output> {
  return run(findCargo(places), args, places, folder, variables);
}

function run(
  program: string,
  args: readonly string[],
  places: Places,
  cwd: string,
  variables: Record<string, string> = {},
): Promise<Output> {
  // Cargo looks for rustc in PATH, and must find its own.
  const PATH = [dirname(findCargo(places)), places.searchPath].join(delimiter);
  const options = { cwd, env: { ...process.env, ...variables, PATH }, maxBuffer: MAX_OUTPUT_BYTES };
  return new Promise((settle, fail) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (typeof error?.code === "string") {
        fail(new AkiraError(`${program} cannot be run: ${messageOf(error)}`, installRemedy()));
      } else settle({ succeeded: !error, stdout, stderr: stderr.trimEnd() });
    });
  });
}

function installRemedy(): string {
  const rustup = `nstall Rust from rustup.rs, and run: ${ADD_TARGET}`;
  const command = installCommand({
    linux: "rust rust-wasm",
    apt: "cargo libstd-rust-dev-wasm32 lld",
    dnf: `cargo rust-std-static-${TRIPLE}`,
  });
  return command ? `Install it with: ${command}\nOr i${rustup}` : `I${rustup}`;
}
