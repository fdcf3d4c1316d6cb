import type { App } from "../../manifest/types.ts";
import { joinPath } from "../../support/paths.ts";
import type { SourceFile } from "../../wasm/dwarf/header.ts";

/** akira's own headers and boards, what a build generates, and the sources of C's library. */
export const NOT_THE_AUTHORS =
  /(^|\/)(akira\/(sdk|boards)|\.akira|libc-(top|bottom)-half|sysroot\/include|compiler-rt)\//;

const ABSOLUTE = /^([\\/]|\w:)/;

/** Where a source file is, as far as the module and its project tell. Otherwise it is as the compiler was given it. */
export function sourcePathOf(
  { project }: Pick<App, "project">,
  { name, folder }: SourceFile,
): string {
  const base = project ?? folder;
  return base === undefined || ABSOLUTE.test(name)
    ? name
    : joinPath(base.replaceAll("\\", "/"), name);
}
