/** Links wasi-libc beneath the device's own small library, for an app that needs more than that. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findHostFunction } from "../../../host-bindings/table.ts";
import { packagePath } from "../../../node/package.ts";
import { AkiraError } from "../../../support/errors.ts";
import { listed } from "../../../support/text.ts";
import { decodeModule } from "../../../wasm/decode.ts";
import { globalSymbolsOf } from "../../../wasm/object-symbols.ts";
import { MalformedModule } from "../../../wasm/reader.ts";
import { isFile } from "../../paths.ts";
import type { Job } from "../job.ts";
import { type Member, readArchive, writeArchive } from "./archive.ts";
import { compile } from "./compile.ts";
import { BASE_FLAGS, libraryHeaderFlags } from "./flags.ts";
import { keepsUnused, link } from "./link.ts";
import type { Clang } from "./toolchain.ts";
import { type WasiLibc, wasiLibcRemedy } from "./wasi-libc.ts";

const WASI_MODULE = /^wasi[_:]/;

/** An object that defines one of these is left out whole. */
const LEFT_OUT = [
  // A second allocator would hand out blocks that the device's `free` does not know.
  "malloc",
  // The device's `exit` runs no handlers, and the linker would wrap each export to run them.
  ...["atexit", "__wasm_call_dtors"],
  // These would take the place of the app's entry.
  ...["__original_main", "__main_void", "__main_argc_argv"],
  // `sdk/runtime/errno.c` has one that knows the device's numbers.
  "perror",
];

/**
 * The device has these too, but not as C defines them: its `abort` takes an argument, and its `memchr`
 * traps on a size that passes the end of memory, which `sscanf` and `strnlen` give it.
 */
const KEPT = ["abort", "memchr"];

/** In `sdk/runtime/`: what joins wasi-libc to the device. */
const ADAPTERS = ["errno.c", "heap.c"];

/**
 * Returns the job with the library among its archives. `wanted` are the symbols that the app lacks.
 * Throws if one of them needs a WASI call that no device has.
 */
export async function withLibc(
  libc: WasiLibc,
  objects: readonly string[],
  wanted: readonly string[],
  clang: Clang,
  job: Job,
): Promise<Job> {
  const { project, record } = job;
  const flags = [...BASE_FLAGS, "-Os", ...libraryHeaderFlags(libc)];
  const adapters: Member[] = [];
  for (const name of ADAPTERS) {
    const object = await compile({ path: packagePath("sdk", "runtime", name), flags }, clang, job);
    adapters.push({ name, object: readFileSync(object) });
  }
  const archive = join(record.folder, "libc.a");
  record.use(libc.archive);
  record.write(archive, writeArchive([...adapters, ...membersForDevice(libc, job)]));
  const builtins = await findBuiltins(libc, clang);
  const libraries = [...project.tools.libraries, archive, ...builtins];
  const linked = { ...project, tools: { ...project.tools, libraries } };

  const trial: Job = { ...job, notes: [], project: linked };
  const lackingFor = async (inputs: readonly string[], flag: string): Promise<string[]> =>
    lackingIn((await link(inputs, ["--gc-sections", flag], clang, trial)).wasm);
  const lacking = await lackingFor(objects, "--strip-all");
  if (lacking.length > 0) {
    const offered = new Set(readArchive(readFileSync(archive)).flatMap(namesIn));
    const causes: string[] = [];
    for (const name of wanted.filter((each) => offered.has(each))) {
      const calls = await lackingFor([], `--export=${name}`);
      if (calls.some((call) => lacking.includes(call))) causes.push(needs(name, calls));
    }
    throw new AkiraError(
      `${project.manifest.name} does not link:\n${causes.join("\n") || needs("it", lacking)}`,
      "Use the device's own functions, such as printf, storage_open or rtc_get_unix_time.",
    );
  }
  if (!keepsUnused(project)) return { ...job, project: linked };
  // One object imports all of WASI, and such a link keeps every import that is not defined away.
  const unused = await lackingFor(objects, "--no-gc-sections");
  return { ...job, project: { ...linked, denied: [...project.denied, ...unused] } };
}

function needs(subject: string, calls: readonly string[]): string {
  return `${subject} needs WASI's ${listed(calls)}, which the device lacks`;
}

function lackingIn(wasm: Uint8Array): string[] {
  return decodeModule(wasm)
    .imports.filter(
      ({ module, name }) => WASI_MODULE.test(module) && !findHostFunction(module, name),
    )
    .map(({ name }) => name);
}

function namesIn({ object }: Member): string[] {
  return globalSymbolsOf(object).map(({ name }) => name);
}

/**
 * A definition outranks an import, so each that the device has too is hidden. Its object stays, since
 * `strtol` shares one with `strtoll`.
 */
function membersForDevice({ archive }: WasiLibc, { project }: Job): Member[] {
  try {
    const members = readArchive(readFileSync(archive)).filter(
      (member) => !namesIn(member).some((name) => LEFT_OUT.includes(name)),
    );
    if (members.length === 0) throw new MalformedModule("it has no WebAssembly objects");
    for (const symbol of members.flatMap(({ object }) => globalSymbolsOf(object))) {
      if (!KEPT.includes(symbol.name) && findHostFunction("env", symbol.name)) symbol.makeLocal();
    }
    return members;
  } catch (error) {
    if (!(error instanceof MalformedModule)) throw error;
    const remedy = wasiLibcRemedy(project.tools);
    throw new AkiraError(`${archive} cannot be read: ${error.message}`, remedy);
  }
}

/** Returns compiler-rt's archive, if it is installed. `long double` and complex numbers need it. */
async function findBuiltins({ target }: WasiLibc, clang: Clang): Promise<string[]> {
  const { printed } = await clang.run([`--target=${target}`, "-print-libgcc-file-name"]);
  return [printed.trim()].filter(isFile);
}
