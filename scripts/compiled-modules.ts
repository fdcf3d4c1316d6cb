/**
 * Tests import the source, and get it compiled beforehand, file for file, for Node to load by itself.
 * Through Vitest's own loader each use of an import is a getter call, which makes a simulation far slower.
 */

import { existsSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { packagePath } from "../node/package.ts";
import { LAYERS } from "./layers.ts";
import { GENERATED_MODULES } from "./modules/index.ts";
import type { BundlerPlugin } from "./modules/plugin.ts";

const ROOT = packagePath();
const OUTPUT = join(ROOT, ".cache", "modules");
/** What runs only in a page, or starts a program when it is loaded. */
const LEFT_OUT = /\.d\.ts$|^browser[\\/]|^viewer.(page|player).|^cli.bin\.ts$/;

export const COMPILED = /[\\/]\.cache[\\/]modules[\\/]/;

export async function compileModules(): Promise<void> {
  const { build } = await import("rolldown");
  const input = LAYERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((file) =>
      join(folder, file),
    ),
  ).filter((file) => file.endsWith(".ts") && !LEFT_OUT.test(file));
  rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    cwd: ROOT,
    input: ["index.ts", ...input],
    platform: "node",
    plugins: GENERATED_MODULES,
    treeshake: false,
    external: (id) => /^[@\w]/.test(id) && !existsSync(resolve(ROOT, id)),
    output: { dir: OUTPUT, preserveModules: true, preserveModulesRoot: ROOT, sourcemap: true },
  });
}

/** The plugin that leads each import of a source file to its compiled twin. */
export const useCompiledModules: Omit<BundlerPlugin, "load"> = {
  name: "compiled-modules",
  enforce: "pre",
  resolveId(id, importer) {
    if (!importer || !id.startsWith(".") || !id.endsWith(".ts")) return undefined;
    const source = relative(ROOT, resolve(dirname(importer), id));
    const compiled = join(OUTPUT, source.replace(/\.ts$/, ".js"));
    return existsSync(compiled) ? compiled : undefined;
  },
};
