import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFolder } from "../paths.ts";

const PACKAGE_PATH = /^(@[\w.~-]+\/)?\w[\w.~-]*(\/.*)?$/;

/** Installed npm packages, found by their folders alone: no code of theirs runs. */
export class Packages {
  /** `directory` replaces Node's lookup, which climbs from `from` through each `node_modules`. */
  constructor(
    private readonly from: string,
    private readonly directory?: string,
  ) {}

  /** Returns the places where `name`, or a path inside it, could be, nearest first. */
  candidates(name: string, from = this.from): string[] {
    return PACKAGE_PATH.test(name) ? this.roots(from).map((root) => join(root, name)) : [];
  }

  find(name: string): string | undefined {
    return this.candidates(name).find(isFolder);
  }

  names(): string[] {
    const list = (folder: string): string[] => (isFolder(folder) ? readdirSync(folder) : []);
    const names = this.roots(this.from).flatMap((root) =>
      list(root).flatMap((name) =>
        name.startsWith("@") ? list(join(root, name)).map((inner) => `${name}/${inner}`) : [name],
      ),
    );
    return [...new Set(names)].filter((name) => PACKAGE_PATH.test(name)).sort();
  }

  private roots(from: string): string[] {
    if (this.directory !== undefined) return [this.directory];
    const here = join(from, "node_modules");
    return dirname(from) === from ? [here] : [here, ...this.roots(dirname(from))];
  }
}
