import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { byCodePoint, isFile, isFolder, isPassedOver, realPath, shownPath } from "../paths.ts";

interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** A search that finds more folders than this has been pointed at the wrong one. */
const MAX_FOLDERS = 20_000;

/** Lists each folder once, without its dot files, in code point order. */
export class Folders {
  private readonly listings = new Map<string, Listing>();

  /** A search never descends into `dist`, or a build would take its own output. */
  constructor(
    private readonly dist: string,
    private readonly consulted: Set<string>,
  ) {}

  /** Returns the names of a folder's files. */
  filesIn(folder: string): readonly string[] {
    return this.list(folder).files;
  }

  /** Returns the folder itself, and those up to `depth` levels below it. */
  below(folder: string, depth = Number.POSITIVE_INFINITY): string[] {
    const found = new Map<string, string>();
    const visit = (path: string, levels: number): void => {
      // Links can lead in a circle.
      const real = realPath(path);
      if (found.has(real)) return;
      if (found.size === MAX_FOLDERS) {
        const message = `${shownPath(folder)} holds over ${MAX_FOLDERS} folders`;
        throw new AkiraError(message, "Start the search further down.");
      }
      found.set(real, path);
      for (const name of levels > 0 ? this.list(path).folders : []) {
        const inner = join(path, name);
        if (!isPassedOver(path, name) && inner !== this.dist) visit(inner, levels - 1);
      }
    };
    if (isFolder(folder)) visit(folder, depth);
    return [...found.values()];
  }

  private list(folder: string): Listing {
    const known = this.listings.get(folder);
    if (known) return known;
    this.consulted.add(folder);
    const listing = { files: [] as string[], folders: [] as string[] };
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith(".")) continue;
        const link = entry.isSymbolicLink() ? join(folder, entry.name) : undefined;
        if (link ? isFile(link) : entry.isFile()) listing.files.push(entry.name);
        else if (link ? isFolder(link) : entry.isDirectory()) listing.folders.push(entry.name);
      }
    } catch (error) {
      throw fileError("read", shownPath(folder), error);
    }
    listing.files.sort(byCodePoint);
    listing.folders.sort(byCodePoint);
    this.listings.set(folder, listing);
    return listing;
  }
}
