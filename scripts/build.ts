/** Builds `dist/`, and with `--types` the declarations too. What is still current is left alone. */

import { packagePath } from "../node/package.ts";
import { buildUnlessCurrent } from "./build-stamp.ts";
import { buildTypes } from "./build-types.ts";

const root = packagePath();

await buildUnlessCurrent(root, ["bin", "lib", "page"], async () => {
  // The bundler and its plugins take a second to load.
  const { buildForNode } = await import("./build-node.ts");
  const { buildPage } = await import("./build-page.ts");
  await Promise.all([buildForNode(), buildPage(root)]);
});
if (process.argv.includes("--types")) {
  await buildUnlessCurrent(root, ["types"], () => buildTypes(root));
}
