/** Bundles the CLI, the library and the viewer's page into `dist/`. */

import { chmodSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type InputOptions, type Plugin } from "rolldown";
import { IMPORT_FUNCTION } from "../cli/code-cache.ts";
import { writeFileAtomic } from "../node/files.ts";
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
  strict: true,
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
      const code = chunk.code.replace(/(?<![\w$.])import\(/g, `${IMPORT_FUNCTION}(`);
      // The library loads these with a plain `require`, which passes no such function.
      const fallback =
        code === chunk.code
          ? ""
          : `\nvar ${IMPORT_FUNCTION} = ${IMPORT_FUNCTION} ?? ((id) => import(id));`;
      chunk.code = code.replace(/[\x80-\uffff]/g, escaped) + fallback;
    }
    const source = readFileSync(join(root, "node_modules/commander/LICENSE"));
    this.emitFile({ type: "asset", fileName: "LICENSE-commander", source });
  },
};

function buildLauncher(): Promise<unknown> {
  return build({ ...forNode, input: { akira: "cli/bin.ts" }, output: cliOutput });
}

/** The CLI and the library share their bundles, which would otherwise be most of the package twice. */
async function buildCliAndLibrary(): Promise<void> {
  // All that a plain `akira run` needs is two files, where it would be forty.
  const groups = [
    { name: "core", test: /project[\\/]launch\.ts$/ },
    { name: "run", test: /cli[\\/](main|commands[\\/]run)\.ts$/ },
  ];
  const { output } = await build({
    ...forNode,
    plugins: [GENERATED_MODULES, forCodeCache],
    input: { main: "cli/main.ts", library: "index.ts", "explore-job": "scenario/explore/job.ts" },
    output: { ...cliOutput, codeSplitting: { groups } },
  });
  const names = output.flatMap((each) =>
    each.type === "chunk" && each.name === "library" ? each.exports : [],
  );
  writeFileAtomic(
    join(root, "dist/lib/index.js"),
    `import library from "../bin/library.cjs";\nexport const { ${names.join(", ")} } = library;\n`,
  );
}

const withTypes = process.argv.includes("--types");
for (const folder of ["bin", "lib", "page", ...(withTypes ? ["types"] : [])]) {
  rmSync(join(root, "dist", folder), { recursive: true, force: true });
}
await Promise.all([buildLauncher(), buildCliAndLibrary(), buildPage(root)]);
chmodSync(join(root, "dist/bin/akira.cjs"), 0o755);
if (withTypes) buildTypes(root);
