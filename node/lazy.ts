/** Returns a function that loads a package on first use, for callers that cannot await an `import()`. */
export function lazyPackage<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => {
    loaded ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)(
      name,
    ) as Package;
    return loaded;
  };
}
