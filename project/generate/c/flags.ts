import { dirname, join } from "node:path";
import { packagePath } from "../../../node/package.ts";
import { includeDirsOf, kindOf, RECIPES } from "../../match/modules.ts";
import { isC } from "../../match/pipelines.ts";
import { splitWords } from "../../read/variables.ts";
import type { Analysis, Mode, Module } from "../../types.ts";
import type { Job } from "../job.ts";
import { forCompiler } from "./compile.ts";
import { isForLinker, TARGET } from "./link.ts";
import type { WasiLibc } from "./wasi-libc.ts";

export const PROJECT_HEADER = "akira_project.h";
export const ALIAS_FOLDER = "include";

/** WebAssembly 1.0 and nothing later, which every device's engine runs. */
export const BASE_FLAGS = [TARGET, "-mcpu=mvp", "-nostdlibinc", "-fno-builtin"];

const MODE_FLAGS: Record<Mode, string[]> = {
  release: ["-Os"],
  instrument: ["-Os"],
  debug: ["-O0", "-gdwarf-4"],
};

/** They follow the mode's flags, and so outrank them. */
const ANALYSIS_FLAGS: Record<Analysis, string[]> = {
  // Unoptimised code would need a larger C stack than the build that ships. Unaligned access is no fault here.
  sanitize: [
    ...["-O1", "-gdwarf-4", "-fno-inline", "-fno-optimize-sibling-calls"],
    ...["-fsanitize=undefined", "-fno-sanitize=alignment,function,vptr"],
  ],
  // Unused functions count too. A cast from a float would otherwise be a branch that no test can take.
  coverage: ["-O0", "-gdwarf-4", "-femit-all-decls", "-mnontrapping-fptoint"],
  profile: ["-gline-tables-only", "-gdwarf-4"],
  debug: MODE_FLAGS.debug,
  // The mode's own code, with what a debugger can still be told of it.
  symbols: ["-gdwarf-4"],
};

const CXX_FLAGS = [
  "-std=gnu++17",
  "-fno-exceptions",
  "-fno-rtti",
  "-fno-threadsafe-statics",
  "-fno-c++-static-destructors",
];

const WARNINGS = ["-Wall", "-Wno-unused-function", "-fno-color-diagnostics"];

/** The time of the build must not get into the module. */
const NO_CLOCK = [
  "-Wno-builtin-macro-redefined",
  '-D__DATE__="Jan  1 1970"',
  '-D__TIME__="00:00:00"',
  '-D__TIMESTAMP__="Thu Jan  1 00:00:00 1970"',
];

/** The device's headers come first, and each goes on to wasi-libc's of its name. */
export function libraryHeaderFlags(libc: WasiLibc | undefined): string[] {
  const own = ["-idirafter", packagePath("sdk", "libc")];
  if (!libc) return own;
  return [...own, "-idirafter", libc.include, `-ffile-prefix-map=${libc.include}=akira/sdk/libc`];
}

export function flagsFor(
  { path, recipe, isForeign }: Module,
  { project, record }: Job,
  libc?: WasiLibc,
): string[] {
  const { folder, mode, analyses, tools, modules, piped, assets } = project;
  const near = (each: string): string => forCompiler(each, folder);
  // A joined file no longer lies beside the headers that its parts include.
  const origins = assets
    .filter(({ output }) => output === path)
    .flatMap(({ inputs }) => inputs.filter((input) => isC(input.path)))
    .map((input) => dirname(input.path));
  const includes = [
    ...new Set(origins),
    ...includeDirsOf([...modules, ...piped.modules]),
    join(record.folder, ALIAS_FOLDER),
  ];
  const own = tools.flags.filter((flag) => !isForLinker(flag));
  return [
    ...BASE_FLAGS,
    ...MODE_FLAGS[mode],
    ...analyses.flatMap((analysis) => ANALYSIS_FLAGS[analysis]),
    ...(kindOf(path) === "c++" ? ["-xc++", ...CXX_FLAGS] : ["-xc"]),
    ...WARNINGS,
    ...NO_CLOCK,
    "-fdebug-compilation-dir=.",
    `-ffile-prefix-map=${packagePath("sdk")}=akira/sdk`,
    `-ffile-prefix-map=${packagePath("boards")}=akira/boards`,
    `-ffile-prefix-map=${folder}=.`,
    ...["-include", near(join(record.folder, PROJECT_HEADER))],
    ...includes.map((each) => `-I${near(each)}`),
    ...own.map((flag) => flag.replace(/(?<=^-I)(\/|\w:).*/s, near)),
    ...["-I", packagePath("sdk")],
    ...libraryHeaderFlags(libc),
    ...(recipe === null ? [] : (RECIPES[recipe] ?? splitWords(recipe))),
    ...(isForeign ? ["-w"] : []),
  ];
}
