import { importWrappers } from "./import-wrappers.ts";
import type { BundlerPlugin } from "./plugin.ts";
import { schemaValidators } from "./schema-validators.ts";
import { sourceDigests } from "./source-digest.ts";

/** The modules that exist only at build time. `support/generated.d.ts` has their types. */
export const GENERATED_MODULES: BundlerPlugin[] = [
  importWrappers(),
  schemaValidators(),
  sourceDigests(),
];
