/** `npm run generate` writes the files that derive from the code. */
import { writeFileAtomic } from "../node/files.ts";
import { packagePath } from "../node/package.ts";
import { GENERATED } from "./generators/index.ts";

for (const [path, generate] of Object.entries(GENERATED)) {
  writeFileAtomic(packagePath(path), generate());
}
