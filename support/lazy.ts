import { createRequire } from "node:module";

/** A package that loads on first use, for callers that cannot await an `import()`. */
export function lazyPackage<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as Package;
    return loaded;
  };
}
