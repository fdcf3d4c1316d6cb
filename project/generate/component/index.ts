/** `--component`: from a finished core module to a component with the same manifest. */
import { readFileSync } from "node:fs";
import { findManifestSections, withManifestSection } from "../../../manifest/sections.ts";
import { CacheEntry } from "../../../node/cache.ts";
import { packagePath } from "../../../node/package.ts";
import type { Project } from "../../types.ts";
import { wrapWithJco } from "./jco.ts";
import { retarget } from "./retarget.ts";

export async function componentOf(wasm: Uint8Array, project: Project): Promise<Uint8Array> {
  const module = await retarget(wasm, project.manifest.name);
  const wit = readFileSync(packagePath("sdk", "wit", "host.wit"), "utf8");
  const entry = new CacheEntry("components-1", [module, wit]);
  let component: Uint8Array | undefined = entry.read();
  if (!component) {
    component = await wrapWithJco(module, wit, project.folder);
    entry.write(component);
  }
  const [manifest] = findManifestSections(wasm);
  return manifest ? withManifestSection(component, manifest.dialect, manifest.content) : component;
}
