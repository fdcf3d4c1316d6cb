import { basename, isAbsolute, join, parse } from "node:path";
import { lazyPackage } from "../../node/lazy.ts";
import { byCodePoint, isFile, isFolder, pathFrom } from "../paths.ts";
import type { AssetInput } from "../types.ts";
import type { Folders } from "./folders.ts";

const picomatch = lazyPackage<typeof import("picomatch")>("picomatch");

const MAGIC = /[*?[{]/;

export function globTest(glob: string): (path: string) => boolean {
  // Brackets in a file's name are text, though picomatch would read them as a group.
  return picomatch()(glob.replace(/[()|]/g, "\\$&") || "*", { nonegate: true, posix: true });
}

/**
 * Returns the files that a glob names, in code point order. A plain folder stands for all that is in
 * it.
 */
export function expandGlob(
  glob: string,
  root: string,
  folders: Folders,
): Omit<AssetInput, "isForeign">[] {
  const top = isAbsolute(glob) ? parse(glob).root : "";
  const segments = glob.slice(top.length).split(/[/\\]/).filter(Boolean);
  let fixed = top || root;
  // A folder whose own name has glob characters, as `$(PROJECT)` may, is taken literally too.
  while (segments[0] && (!MAGIC.test(segments[0]) || isFolder(join(fixed, segments[0])))) {
    fixed = join(fixed, segments.shift() as string);
  }
  if (segments.length === 0 && isFile(fixed)) return [{ path: fixed, below: basename(fixed) }];
  const rest = segments.join("/") || "**";
  const fits = globTest(rest);
  return folders
    .below(fixed, rest.includes("**") ? undefined : segments.length - 1)
    .flatMap((folder) => folders.filesIn(folder).map((name) => join(folder, name)))
    .map((path) => ({ path, below: pathFrom(fixed, path) }))
    .filter(({ below }) => fits(below))
    .sort((a, b) => byCodePoint(a.below, b.below));
}
