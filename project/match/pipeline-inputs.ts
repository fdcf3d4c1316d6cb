import { basename } from "node:path";
import { isInside, pathFrom } from "../paths.ts";
import type { Place, Written } from "../read/place.ts";
import type { Reading } from "../read/read.ts";
import type { AssetInput } from "../types.ts";
import type { Folders } from "./folders.ts";
import { expandGlob } from "./globs.ts";

/** An asset's input files. A file keeps its first place, and `!glob` removes earlier matches. */
export class Inputs {
  private readonly byPath = new Map<string, AssetInput>();

  constructor(
    private readonly reading: Reading,
    private readonly folders: Folders,
  ) {}

  takePackage(
    { folder, globs }: { folder: string; globs: string[] },
    fits: (name: string) => boolean,
  ): void {
    const wanted = (path: string): boolean => isInside(folder, path) && fits(basename(path));
    for (const glob of globs) this.take(glob, folder, true, wanted);
  }

  takeWritten(globs: readonly Written[], root: string, isForeign: boolean): void {
    for (const written of globs) {
      if (this.take(this.reading.variables.expand(written), root, isForeign)) continue;
      const remedy = `It starts in ${pathFrom(written.place.folder, root)}/.`;
      this.reading.notes.push(
        written.place.note("no-match", `'${written.value}' matches nothing`, remedy),
      );
    }
  }

  list(isFolder: boolean, place: Place): AssetInput[] {
    const inputs = [...this.byPath.values()];
    const copies = new Set<string>();
    for (const { below } of isFolder ? inputs : []) {
      if (copies.has(below)) {
        throw place.error(`two inputs would both be copied to ${below}`, "Exclude one with !.");
      }
      copies.add(below);
    }
    return inputs;
  }

  /** Applies one glob. Returns false if it should add files and finds none. */
  private take(
    glob: string,
    root: string,
    isForeign: boolean,
    wanted: (path: string) => boolean = () => true,
  ): boolean {
    const removes = glob.startsWith("!");
    const found = expandGlob(removes ? glob.slice(1) : glob, root, this.folders);
    for (const { path, below } of found) {
      if (removes) this.byPath.delete(path);
      else if (!this.byPath.has(path) && wanted(path)) {
        this.byPath.set(path, { path, below, isForeign });
      }
    }
    return removes || found.length > 0;
  }
}
