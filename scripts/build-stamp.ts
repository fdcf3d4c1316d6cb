/** Skips a build whose result is already there. npm runs `prepare` twice for one install from git. */

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../node/files.ts";

/** Whatever else is in the checkout counts as a source. */
const NO_SOURCE = /^(\..*|node_modules|dist|test|bench|docs|examples|.*\.(md|tgz))$/;
/** npm's record of what it has installed, which stands for those packages. */
const INSTALLED = "node_modules/.package-lock.json";
/** What `cli/code-cache.ts` keeps beside the bundles. */
const CODE_CACHE = /\.cache(\.\d+)?$/;

/**
 * Empties these folders of `dist/` and calls `build`, unless they hold exactly what it last made from
 * exactly these sources. Contents are compared, never times.
 */
export async function buildUnlessCurrent(
  root: string,
  folders: readonly string[],
  build: () => void | Promise<void>,
): Promise<void> {
  const outputs = folders.map((folder) => `dist/${folder}`);
  const names = readdirSync(root).filter((name) => !NO_SOURCE.test(name));
  const sources = digestOf(root, [...names, INSTALLED]);
  const stamp = (): string => `${sources} ${digestOf(root, outputs)}`;
  const file = join(root, "dist", `${folders.join("-")}.stamp`);
  const canTell = existsSync(join(root, INSTALLED)) && existsSync(file);
  if (canTell && readFileSync(file, "utf8") === stamp()) return;
  for (const folder of outputs) rmSync(join(root, folder), { recursive: true, force: true });
  await build();
  writeFileAtomic(file, stamp());
}

function digestOf(root: string, paths: readonly string[]): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile())
      hash.update(`${path}\0${stats.size}\0`).update(readFileSync(join(root, path)));
    if (!stats?.isDirectory()) return;
    for (const name of readdirSync(join(root, path)).sort()) {
      if (!CODE_CACHE.test(name)) add(`${path}/${name}`);
    }
  };
  for (const path of paths.toSorted()) add(path);
  return hash.digest("hex");
}
