/** What `modules`, `resources` and `data` share: from targets and paths to named files. */
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { byCodePoint, isFolder, realPath, shownPath } from "../paths.ts";
import { itemsOf, type Place, type Written } from "../read/place.ts";
import type { Reading } from "../read/read.ts";
import { isList } from "../read/settings.ts";
import type { Folders } from "./folders.ts";
import { wildcard } from "./wildcard.ts";

export type Property = "modules" | "resources" | "data";

export interface Match {
  readonly target: string;
  /** What the target's `*` stands for. */
  readonly stem: string;
  readonly path: string;
  readonly place: Place;
}

interface WrittenPath extends Written {
  /** The path is a default and not the user's, so it may match nothing. */
  readonly isDefault?: boolean;
}

const EXCLUDE = "~";

export class Matcher {
  /** The real paths that `data` took or excluded. */
  private reserved = new Set<string>();

  constructor(
    private readonly reading: Reading,
    private readonly folders: Folders,
  ) {}

  /** Matches one property. Call it for `data` first. `wanted` filters out files of the wrong kind. */
  match(property: Property, wanted: (path: string) => boolean = () => true): Match[] {
    const targets = this.targetsOf(property);
    const gone = new Set(this.reserved);
    for (const written of targets.get(EXCLUDE) ?? []) {
      for (const { path } of this.filesAt(written)) gone.add(realPath(path));
    }
    targets.delete(EXCLUDE);
    const matches: Match[] = [];
    for (const [target, paths] of targets) {
      for (const written of paths) {
        for (const { path, stem } of this.filesAt(written)) {
          const real = wanted(path) ? realPath(path) : undefined;
          if (real === undefined || gone.has(real)) continue;
          gone.add(real);
          matches.push({ target, stem, path, place: written.place });
        }
      }
    }
    if (property === "data") this.reserved = gone;
    return matches;
  }

  /** Returns the targets in order of first appearance, each with its paths in merge order. */
  private targetsOf(property: Property): Map<string, WrittenPath[]> {
    const targets = new Map<string, WrittenPath[]>();
    const add = (target: string, paths: readonly WrittenPath[]): void => {
      targets.set(target, [...(targets.get(target) ?? []), ...paths]);
    };
    const appTop = this.reading.layers.find(({ role }) => role === "app");
    for (const layer of this.reading.layers) {
      const entries = Object.entries(layer.settings[property] ?? {});
      for (const [target, paths] of entries) {
        if (isList(paths)) add(target, itemsOf(paths, layer.place.at(property, target)));
      }
      if (property === "modules" && layer === appTop && entries.every(([key]) => key === EXCLUDE)) {
        add("*", [{ value: "./*", place: layer.place, isDefault: true }]);
      }
    }
    return targets;
  }

  private filesAt(written: WrittenPath): Pick<Match, "path" | "stem">[] {
    const { value, place, isDefault } = written;
    const whole = this.reading.variables.resolve(written);
    const pattern = basename(whole);
    const [before = "", ...after] = pattern.split("*");
    if (after.length > 1) {
      throw place.error(
        `'${value}' has more than one * in its last part`,
        "Write **/* to descend.",
      );
    }
    const fits = wildcard(pattern);
    const files = this.foldersAt(dirname(whole), written).flatMap((folder) =>
      this.folders
        .filesIn(folder)
        .filter((name) => fits(name) || fits(stemOf(name)))
        .map((name) => join(folder, name)),
    );
    if (files.length === 0 && !isDefault) {
      const remedy = isFolder(whole) ? `For a folder's files, write '${value}/*'.` : undefined;
      this.reading.notes.push(place.note("no-match", `'${value}' matches nothing`, remedy));
    }
    const skipped = after.length > 0 ? before.length : 0;
    return files.sort(byCodePoint).map((path) => ({ path, stem: stemOf(path).slice(skipped) }));
  }

  private foldersAt(pattern: string, { value, place }: Written): string[] {
    const [root = "", ...descents] = `${pattern}${sep}`.split(`**${sep}`);
    const start = resolve(root);
    if (!isFolder(start)) {
      throw place.error(
        `'${value}' names the folder ${shownPath(start)}, which does not exist`,
        "Check the path, which is relative to this file.",
      );
    }
    return descents.reduce(
      (folders, rest) =>
        [...new Set(folders.flatMap((folder) => this.folders.below(folder)))]
          .map((folder) => resolve(folder, rest))
          .filter(isFolder),
      [start],
    );
  }
}

export function stemOf(path: string): string {
  return basename(path, extname(path));
}

/** Returns the extension in lower case, with its dot. */
export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

export function nameOf({ target, stem }: Pick<Match, "target" | "stem">): string {
  return target.replace("*", () => stem);
}
