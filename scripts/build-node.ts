/** Bundles the CLI and the library. */

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type InputOptions, type Plugin } from "rolldown";
import { IMPORT_FUNCTION } from "../cli/code-cache.ts";
import { writeFileAtomic } from "../node/files.ts";
import { packagePath } from "../node/package.ts";
import { unicodeEscape } from "../support/text.ts";
import { licenceFileOf } from "./licences.ts";
import { GENERATED_MODULES } from "./modules/index.ts";

const root = packagePath();
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/**
 * Packages inside the bundles, where the code cache serves them: yaml alone is 74 files for Node to load.
 * jsonc-parser is installed as well, for its types.
 */
const BUNDLED = ["commander", "jsonc-parser", "yaml"];

const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
  (name) => !BUNDLED.includes(name),
);

const forNode: InputOptions = {
  cwd: root,
  platform: "node",
  // The `main` of jsonc-parser is a UMD, whose imports no bundler can follow.
  resolve: { mainFields: ["module", "main"] },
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

/** Fits the bundles to `cli/code-cache.ts`, and keeps the licences of the packages inside them. */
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
      chunk.code = code.replace(/[\x80-\uffff]/g, unicodeEscape) + fallback;
    }
    for (const name of BUNDLED) {
      const source = readFileSync(licenceFileOf(join(root, "node_modules", name)));
      this.emitFile({ type: "asset", fileName: `LICENSE-${name}`, source });
    }
  },
};

/** Shows the bundler a `require`, which it follows, and still runs only on first use. */
const lazyBundled: Plugin = {
  name: "lazy-bundled",
  transform: {
    filter: { id: /node[\\/]libraries\.ts$/ },
    handler: (code) =>
      code.replace(/lazyPackage\("(.+?)"\)/g, (call, name) =>
        BUNDLED.includes(name) ? `() => require("${name}")` : call,
      ),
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
    plugins: [GENERATED_MODULES, lazyBundled, forCodeCache],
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

export async function buildForNode(): Promise<void> {
  await Promise.all([buildLauncher(), buildCliAndLibrary()]);
  chmodSync(join(root, "dist/bin/akira.cjs"), 0o755);
}
