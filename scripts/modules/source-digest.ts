import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type BundlerPlugin, generatedModules } from "./plugin.ts";

/**
 * Turns `import digest from "folder/?digest"` into a hash of that folder's sources. A cache that has it
 * in its keys cannot serve what an earlier build of that code made.
 */
export function sourceDigests(): BundlerPlugin {
  return generatedModules("digest", (folder) => {
    const hash = createHash("sha256");
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => name.endsWith(".ts")).sort()) {
      hash.update(readFileSync(join(folder, file)));
    }
    return `export default "${hash.digest("hex")}";`;
  });
}
