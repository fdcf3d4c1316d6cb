import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

let root: string | undefined;

/** Returns a path inside akira's own package, whether this code runs bundled or from source. */
export function packagePath(...segments: string[]): string {
  if (root === undefined) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, "package.json")) && dirname(root) !== root) root = dirname(root);
  }
  return join(root, ...segments);
}

/** Returns the path of a page of the manual, which the package holds, for a message to point to. */
export function manualPage(name: string): string {
  return packagePath("docs", `${name}.md`);
}
