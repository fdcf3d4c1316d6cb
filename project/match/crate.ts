import { join } from "node:path";
import { CARGO_MANIFEST, isFile } from "../paths.ts";
import type { Module } from "../types.ts";
import type { Folders } from "./folders.ts";
import { isSource } from "./modules.ts";

/**
 * Returns the manifest and the sources of the project's crate, or nothing if it is no Rust project.
 * Other sources outrank a crate, which may only be a library that they link.
 */
export function matchCrate(folder: string, modules: readonly Module[], folders: Folders): string[] {
  const manifest = join(folder, CARGO_MANIFEST);
  if (modules.some(isSource) || !isFile(manifest)) return [];
  const files = folders
    .below(join(folder, "src"))
    .flatMap((inner) => folders.filesIn(inner).map((name) => join(inner, name)));
  return [manifest, ...files.filter((file) => file.endsWith(".rs"))];
}
