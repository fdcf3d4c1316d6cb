/** The npm packages that a pipeline can take files from. */

import { join } from "node:path";
import { readJson } from "../../node/files.ts";
import { isRecord } from "../../support/json.ts";
import { isFile, shownPath } from "../paths.ts";
import type { Written } from "../read/place.ts";
import type { Reading } from "../read/read.ts";

export class Dependencies {
  /** The packages' names, in the order of `dependencies` in the app's `package.json`. */
  readonly names: readonly string[];

  constructor(
    private readonly reading: Reading,
    private readonly packageJson: string,
  ) {
    const { dependencies } = this.read(packageJson);
    this.names = isRecord(dependencies) ? Object.keys(dependencies) : [];
  }

  /** Returns a package's folder, and its `files`, `main` and `style` as globs. */
  contentsOf({ value: name, place }: Written): { folder: string; globs: string[] } {
    if (!this.names.includes(name)) {
      const cause = `'${name}' is not a dependency in ${shownPath(this.packageJson)}`;
      throw place.error(cause, `Run npm install ${name}.`);
    }
    const folder = this.reading.packages.find(name);
    if (folder === undefined) throw place.error(`'${name}' is not installed`, "Run npm install.");
    const { files, main, style } = this.read(join(folder, "package.json"));
    const globs = [files, main, style].flat().filter((glob) => typeof glob === "string");
    // To npm, a leading slash is the package's own top.
    return { folder, globs: globs.map((glob) => glob.replace(/^(!?)\/+/, "$1")) };
  }

  private read(file: string): Record<string, unknown> {
    this.reading.consulted.add(file);
    const value = isFile(file) ? readJson(shownPath(file)).value : undefined;
    return isRecord(value) ? value : {};
  }
}
