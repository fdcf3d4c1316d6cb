/** `npm run generate` writes the files that derive from the code. */
import { writeFileAtomic } from "../support/files.ts";
import { packagePath } from "../support/package.ts";
import { GENERATED } from "./generators/index.ts";

for (const [path, generate] of Object.entries(GENERATED)) {
  writeFileAtomic(packagePath(path), generate());
}
