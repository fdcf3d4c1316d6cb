/** Rust, through cargo. */
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { AkiraError } from "../../../support/errors.ts";
import { cLayoutOf } from "../../../wasm/c-layout.ts";
import { decodeModule } from "../../../wasm/decode.ts";
import { DEFAULT_CREATION } from "../../merge/settings.ts";
import { CARGO_MANIFEST, isFile, pathFrom, shownPath } from "../../paths.ts";
import type { Project } from "../../types.ts";
import { prerequisitesIn } from "../c/compile.ts";
import type { Compiled, Job, Portion } from "../job.ts";
import { layOut } from "../layout.ts";
import { linkerFlagsFor, stackBytesOf, TRIPLE } from "../linking.ts";
import { buildIn, crateIn } from "./messages.ts";
import { profileFlags, stripped } from "./profile.ts";
import { writeSdkCrate } from "./sdk-crate.ts";
import { findCargo, findWasmTarget, runCargo } from "./toolchain.ts";

/** Cargo or rustup reads these, in the crate's folder and in each above it. */
const SETTINGS = [".cargo/config.toml", ".cargo/config", "rust-toolchain.toml", "rust-toolchain"];

export async function buildRust(job: Job): Promise<Compiled> {
  const { project, record, notes, resources } = job;
  const { folder, tools } = project;
  const manifest = join(folder, CARGO_MANIFEST);
  // A failed build lists no sources, and a watcher must not lose those of the last good one.
  const known = record.lastFiles().filter((file) => file.endsWith(".rs"));
  const variables = {
    AKIRA_PROJECT: writeSdkCrate(job),
    ...(tools.rustFlags && { RUSTFLAGS: tools.rustFlags }),
  };
  for (const file of [...project.crate, ...known, ...settingsFrom(folder), findCargo(tools)])
    record.use(file);

  const cargo = (...args: string[]) =>
    runCargo(["--offline", "--color=never", ...args], tools, folder, variables);
  const fail = async (said: string): Promise<never> => {
    await findWasmTarget(tools, folder);
    throw new AkiraError(`${shownPath(manifest)} does not build:\n${said}`, adviceOn(said));
  };
  const metadata = await cargo("metadata", "--no-deps", "--format-version=1");
  if (!metadata.succeeded) return fail(metadata.stderr);
  const crate = crateIn(metadata.stdout, manifest);
  record.use(join(crate.workspace, CARGO_MANIFEST));

  // Flags get into the symbols' hashes, and an audit needs the profiler's build to have the release's code.
  const importable = join(dirname(record.folder), "rust", "imports.txt");
  const { succeeded, stdout, stderr } = await cargo(
    ...["rustc", ...crate.selection, `--target=${TRIPLE}`, ...profileFlags(project)],
    ...["--target-dir", join(record.folder, "target"), "--quiet", "--message-format=json"],
    ...["--", ...linkerFlagsFor(job, importable).map((flag) => `-Clink-arg=${flag}`)],
    ...pathFlags(project, crate.workspace),
  );
  const { module, files, errors, warnings } = buildIn(stdout, crate);
  // Cargo writes this one itself.
  record.use(join(crate.workspace, "Cargo.lock"));
  for (const file of files) record.used(file);
  if (!succeeded || !module) return fail(errors.join("\n\n") || stderr);
  const rule = readFileSync(module.replace(/\.wasm$/, ".d"), "utf8");
  for (const file of prerequisitesIn(rule)) record.used(resolve(crate.workspace, file));
  notes.push(...warnings);

  const wasm = stripped(readFileSync(module), project);
  checkStack(wasm, job);
  const portions = resources.map(({ name, bytes }): Portion => [name, bytes.length]);
  // An allocator of the crate's own grows the memory, so that keeps its limits unless they are set.
  const { static: size, heap, chunk } = project.creation;
  const keepsLimits = size + heap.initial + chunk.initial === 0;
  return layOut({ wasm, portions: async () => portions }, job, { keepsLimits });
}

/** Reports give paths from the project. A debugger finds sources best by their whole paths. */
function pathFlags({ analyses, folder }: Project, workspace: string): string[] {
  if (analyses.includes("debug") || analyses.includes("symbols")) return [];
  return [`--remap-path-prefix=${workspace}=${pathFrom(folder, workspace)}`];
}

/** Those in the crate's own folder count while they are absent, too. */
function settingsFrom(folder: string): string[] {
  const files = SETTINGS.map((name) => join(folder, name));
  for (let above = folder; above !== dirname(above); ) {
    above = dirname(above);
    files.push(...SETTINGS.map((name) => join(above, name)).filter(isFile));
  }
  return files;
}

/** Cargo puts a crate's own flags after akira's, so they win. */
function checkStack(wasm: Uint8Array, { project, notes }: Job): void {
  const { stack } = project.creation;
  const actual = cLayoutOf(decodeModule(wasm))?.stack?.top ?? stack;
  if ([DEFAULT_CREATION.stack, actual].includes(stack) || actual === stackBytesOf(project)) return;
  notes.push({
    code: "key-ineffective",
    file: shownPath(project.file),
    message: `creation.stack is ${stack}, but the crate's own link flags make the stack ${actual} bytes`,
    remedy: "Take stack-size out of .cargo/config.toml or RUSTFLAGS.",
  });
}

function adviceOn(said: string): string | undefined {
  return /offline/.test(said)
    ? "A build never uses the network. Run `cargo fetch` in the project first."
    : undefined;
}
