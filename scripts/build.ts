/** Bundles the CLI, the library and the viewer's page into `dist/`. */

import { chmodSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type InputOptions, type Plugin } from "rolldown";
import { IMPORT_FUNCTION } from "../cli/code-cache.ts";
import { buildPage } from "./build-page.ts";
import { buildTypes } from "./build-types.ts";
import { GENERATED_MODULES } from "./modules/index.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const forNode: InputOptions = {
  cwd: root,
  platform: "node",
  plugins: GENERATED_MODULES,
  external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
};

/** Less to parse at start-up. Functions keep their names, for stack traces. */
const compact = {
  comments: false,
  minify: { compress: true, mangle: { keepNames: { function: true, class: true } } },
} as const;

/** CommonJS, because Node starts it measurably sooner than an ES module. */
const cliOutput = {
  dir: join(root, "dist/bin"),
  format: "cjs",
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
  ...compact,
} as const;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Fits the bundles to `cli/code-cache.ts`, and keeps the licence of the one package inside them. */
const forCodeCache: Plugin = {
  name: "for-code-cache",
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== "chunk") continue;
      chunk.code = chunk.code
        .replace(/(?<![\w$.])import\(/g, `${IMPORT_FUNCTION}(`)
        .replace(/[\x80-\uffff]/g, escaped);
    }
    const source = readFileSync(join(root, "node_modules/commander/LICENSE"));
    this.emitFile({ type: "asset", fileName: "LICENSE-commander", source });
  },
};

function buildCli(): Promise<unknown> {
  // All that a plain `akira run` needs is one file, where it would be forty.
  const core = { name: "core", test: /cli[\\/](main|commands[\\/]run)\.ts$/ };
  return Promise.all([
    build({ ...forNode, input: { akira: "cli/bin.ts" }, output: cliOutput }),
    build({
      ...forNode,
      plugins: [GENERATED_MODULES, forCodeCache],
      input: { main: "cli/main.ts" },
      output: { ...cliOutput, codeSplitting: { groups: [core] } },
    }),
  ]);
}

function buildLibrary(): Promise<unknown> {
  return build({
    ...forNode,
    input: "index.ts",
    output: { dir: join(root, "dist/lib"), format: "esm", ...compact },
  });
}

const withTypes = process.argv.includes("--types");
for (const folder of ["bin", "lib", "page", ...(withTypes ? ["types"] : [])]) {
  rmSync(join(root, "dist", folder), { recursive: true, force: true });
}
await Promise.all([buildCli(), buildLibrary(), buildPage(root)]);
chmodSync(join(root, "dist/bin/akira.cjs"), 0o755);
if (withTypes) buildTypes(root);
