/**
 * A package that loads on first use, for callers that cannot await an `import()`. It imports nothing of
 * Node's, since the viewer's page shares files with those callers.
 */
export function lazyPackage<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => {
    loaded ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)(
      name,
    ) as Package;
    return loaded;
  };
}
