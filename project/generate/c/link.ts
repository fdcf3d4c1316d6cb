import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { AkiraError } from "../../../support/errors.ts";
import { nearest } from "../../../support/nearest.ts";
import { listed } from "../../../support/text.ts";
import { STRIP_UNUSED } from "../../match/strip.ts";
import { isFile } from "../../paths.ts";
import type { Mode, Project } from "../../types.ts";
import type { Compiled, Job, Portion } from "../job.ts";
import { entrySymbols, IMPORTABLE, linkerFlagsFor, TRIPLE } from "../linking.ts";
import { CONSTRUCTORS, preloadFunctions } from "../preload.ts";
import { RESOURCE_SYMBOL } from "./generated-sources.ts";
import type { Clang } from "./toolchain.ts";
import { libcAdvice, wasiLibcOf, wasiLibcRemedy } from "./wasi-libc.ts";

export const TARGET = `--target=${TRIPLE}`;
const MAX_LINES_SHOWN = 20;

/** How compiler-rt names its arithmetic, as in `__multf3` and `__floatsitf`. */
const BUILTIN = /^__[a-z]+([sdt][ifc]\d|[sdt][if][sdt][if])$/;

export const STRIP_FLAGS: Record<Mode, string[]> = {
  release: ["--strip-all"],
  instrument: [],
  debug: [],
};

/** What clang's checks call, and the sanitizer provides. */
const UBSAN_HANDLERS =
  `add_overflow sub_overflow mul_overflow negate_overflow divrem_overflow shift_out_of_bounds
  out_of_bounds type_mismatch_v1 vla_bound_not_positive float_cast_overflow load_invalid_value pointer_overflow
  builtin_unreachable missing_return invalid_builtin nonnull_arg nonnull_return_v1 alignment_assumption
  implicit_conversion`
    .split(/\s+/)
    .map((check) => `__ubsan_handle_${check}`);

export function keepsUnused({ strip, analyses }: Project): boolean {
  return !strip.includes(STRIP_UNUSED) || analyses.includes("coverage");
}

export class LinkError extends AkiraError {
  constructor(
    message: string,
    remedy: string | undefined,
    readonly undefinedSymbols: readonly string[],
  ) {
    super(message, remedy);
  }
}

export async function link(
  objects: readonly string[],
  moreFlags: readonly string[],
  clang: Clang,
  job: Job,
): Promise<Compiled> {
  const { wasm } = await runLinker(objects, moreFlags, clang, job);
  // A map lists variables that start at zero only when the memory is imported.
  const portions = async (): Promise<Portion[]> =>
    variablesIn((await runLinker(objects, ["--import-memory"], clang, job)).map);
  return { wasm, portions };
}

async function runLinker(
  objects: readonly string[],
  moreFlags: readonly string[],
  clang: Clang,
  job: Job,
): Promise<{ wasm: Uint8Array; map: string }> {
  const { project, record } = job;
  const { tools } = project;
  const handlers = project.analyses.includes("sanitize") ? UBSAN_HANDLERS : [];
  for (const library of tools.libraries) {
    if (isFile(resolve(project.folder, library))) record.use(resolve(project.folder, library));
  }
  const preloads = preloadFunctions(project);
  const exported = [...entrySymbols(job), ...preloads, ...(preloads[0] ? [CONSTRUCTORS] : [])];
  // The output's name gets into the module, so it is the folder that is unique.
  const folder = mkdtempSync(join(record.folder, "link-"));
  const [output, map] = [join(folder, "app.wasm"), join(folder, "app.map")];
  const flags = [
    ...[
      "--no-entry",
      "--error-limit=0",
      `--Map=${map}`,
      ...linkerFlagsFor(job, join(record.folder, "imports.txt"), handlers),
    ],
    keepsUnused(project) ? "--no-gc-sections" : "--gc-sections",
    ...exported.map((name) => `--export-if-defined=${name}`),
    ...moreFlags,
  ];
  try {
    const { succeeded, said } = await clang.run([
      ...[TARGET, "-nostdlib", "-o", output, ...flags.flatMap((flag) => ["-Xlinker", flag])],
      ...tools.flags.filter(isForLinker),
      ...objects,
      ...tools.libraries,
    ]);
    if (!succeeded) throw linkError(said, job);
    checkLibraryCalls(said, job);
    for (const [, message = ""] of said.matchAll(/^wasm-ld\S*: warning: (.*)/gm)) {
      job.notes.push({ code: "compiler", file: "wasm-ld", message });
    }
    return { wasm: readFileSync(output), map: readFileSync(map, "utf8") };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function isForLinker(flag: string): boolean {
  return /^-(Wl,|L|l)/.test(flag);
}

function linkError(said: string, { project }: Job): LinkError {
  const lines = said
    .split("\n")
    .filter((line) => !line.includes("linker command failed"))
    .map((line) => line.replace(/(?<=(?:error: |defined in )).*[/\\](.*)-[\da-f]{8}\.o/, "$1"))
    .map((line) => line.replace(/(?<=error: ).*[/\\](?=libc\.a\()/, ""));
  const symbols = [...said.matchAll(/undefined symbol: (\w+)/g)].map(([, name = ""]) => name);
  const shown = [...new Set(lines)].slice(0, MAX_LINES_SHOWN);
  const message = `${project.manifest.name} does not link:\n${shown.join("\n")}`;
  const [first] = symbols;
  return new LinkError(message, first && remedyFor(first, project), [...new Set(symbols)]);
}

function remedyFor(symbol: string, { tools }: Project): string {
  if (BUILTIN.test(symbol)) {
    return `${symbol} is in compiler-rt for wasm32, which goes with wasi-libc.\n${wasiLibcRemedy(tools)}`;
  }
  const match = nearest(symbol, IMPORTABLE);
  const own = `${symbol} is no host function${match ? `, though ${match} is` : ""}. Define it, or add its archive to LIBRARIES.`;
  return wasiLibcOf(tools) ? own : `${own}\n${libcAdvice(tools)}`;
}

/** The linker only warns of a call with the wrong types, and makes it trap. */
function checkLibraryCalls(said: string, { project }: Job): void {
  const mismatches = said.matchAll(/signature mismatch: (\w+)\n(?:>>> .*\n)?>>> .*[/\\]libc\.a\(/g);
  const names = [...mismatches].map(([, name = ""]) => name);
  if (names.length === 0) return;
  throw new AkiraError(
    `${project.manifest.name} does not link: it calls ${listed(names)} with other types than C's library has`,
    "Include the header that declares it, such as math.h or stdlib.h.",
  );
}

/** Reads variables from the lines of a link map, such as `1000  5c  80  main.o:(.bss.table)`. */
function variablesIn(map: string): Portion[] {
  const rows = map.matchAll(/^ *\w+ +\w+ +(\w+) .*:\(\.(?:bss|data|rodata)\.(.+)\)\r?$/gm);
  return [...rows].map(([, size = "", name = ""]) => [
    name.replace(`${RESOURCE_SYMBOL}RES_`, "RES_"),
    Number.parseInt(size, 16),
  ]);
}
