import type { App } from "../../manifest/types.ts";
import { joinPath } from "../../support/paths.ts";
import type { SourceFile } from "../../wasm/dwarf/header.ts";
import type { StackFrame } from "../events.ts";

/** The folders of code that an app's author did not write, as patterns. */
const OTHERS_FOLDERS = [
  // akira's own headers and boards, and what a build generates.
  "akira/(sdk|boards)",
  "\\.akira",
  // C's library.
  "libc-(top|bottom)-half",
  "sysroot/include",
  "compiler-rt",
  // Rust's library, and the crates that cargo has fetched.
  "rustc/[\\da-f]{40}",
  "rust/deps",
  "library/(core|alloc|std|compiler-builtins)",
  "\\.?cargo/(registry|git)",
];

export const NOT_THE_AUTHORS = new RegExp(`(^|/)(${OTHERS_FOLDERS.join("|")})/`);

/** Returns the innermost frame that has a line of the author's, or else the innermost. */
export function authorsFrameIn(stack: readonly StackFrame[]): StackFrame | undefined {
  return stack.find(({ source }) => source && !NOT_THE_AUTHORS.test(source)) ?? stack[0];
}

/** A project's release build has no lines, so a remedy for a fault in one says how to get them. */
export function withLineHint(
  remedy: string | undefined,
  { project }: Pick<App, "project">,
  frame: StackFrame | undefined,
): string | undefined {
  if (project === undefined || !frame || frame.source) return remedy;
  return `${remedy ?? ""} For the line, run it with --mode debug.`.trimStart();
}

const ABSOLUTE = /^([\\/]|\w:)/;

/** Where a source file is, as far as the module and its project tell. Otherwise it is as the compiler was given it. */
export function sourcePathOf(
  { project }: Pick<App, "project">,
  { name, folder, unitFolder = "." }: SourceFile,
): string {
  // Cargo compiles each crate in its own folder, and most have a `src/lib.rs`.
  const base = project === undefined ? folder : from(project, folder ?? unitFolder);
  return base === undefined ? name : from(base, name);
}

function from(base: string, path: string): string {
  return ABSOLUTE.test(path) ? path : joinPath(base.replaceAll("\\", "/"), path);
}
