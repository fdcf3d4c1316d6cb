import { dirname, resolve } from "node:path";

export interface BundlerPlugin {
  name: string;
  enforce: "pre";
  resolveId(id: string, importer?: string): string | undefined;
  load(id: string): string | undefined;
}

/** Makes the module `PATH?KIND` at build time, in the bundler and in Vitest alike. */
export function generatedModules(kind: string, generate: (path: string) => string): BundlerPlugin {
  const [suffix, prefix] = [`?${kind}`, `\0${kind}:`];
  return {
    name: kind,
    enforce: "pre",
    resolveId(id, importer) {
      if (!id.endsWith(suffix) || importer === undefined) return undefined;
      return `${prefix}${resolve(dirname(importer), id.slice(0, -suffix.length))}.js`;
    },
    load(id) {
      return id.startsWith(prefix) ? generate(id.slice(prefix.length, -".js".length)) : undefined;
    },
  };
}
