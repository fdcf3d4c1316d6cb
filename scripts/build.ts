/** Bundles the CLI, the Workers, the library and the viewer's page into `dist/`. */
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type InputOptions, type OutputOptions } from "rolldown";
import wabt from "wabt";
import { writeFileAtomic } from "../support/files.ts";
import { buildPage } from "./build-page.ts";
import { buildTypes } from "./build-types.ts";
import { schemaValidators } from "./schema-validators.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const forNode: InputOptions = {
  cwd: root,
  platform: "node",
  plugins: [schemaValidators()],
  external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
};

/** Less to parse at start-up. Functions keep their names, for stack traces. */
const compact = {
  comments: false,
  minify: { compress: true, mangle: { keepNames: { function: true, class: true } } },
} as const;

/** CommonJS, because Node starts it measurably sooner than an ES module. */
function buildProgram(
  name: string,
  entry: string,
  folder: string,
  output: OutputOptions = {},
): Promise<unknown> {
  return build({
    ...forNode,
    input: { [name]: entry },
    output: {
      dir: join(root, "dist", folder),
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-[hash].cjs",
      ...compact,
      ...output,
    },
  });
}

/** All that a plain `akira run` needs is one file, where it would be thirty. The pool loads first. */
const startUpChunks: OutputOptions = {
  codeSplitting: {
    groups: [
      { name: "pool", test: /kernel-pool\.ts$/, priority: 1 },
      { name: "core", test: /cli[\\/](main|commands[\\/]run)\.ts$/ },
    ],
  },
};

function buildLibrary(): Promise<unknown> {
  return build({
    ...forNode,
    input: "index.ts",
    output: { dir: join(root, "dist/lib"), format: "esm", ...compact },
  });
}

async function buildFiller(): Promise<void> {
  const source = "devices/sim/console/display/fill.wat";
  const module = (await wabt()).parseWat(source, readFileSync(join(root, source), "utf8"));
  writeFileAtomic(join(root, "dist/kernel/fill.wasm"), module.toBinary({}).buffer);
}

const withTypes = process.argv.includes("--types");
for (const folder of ["bin", "lib", "kernel", "app", "page", ...(withTypes ? ["types"] : [])]) {
  rmSync(join(root, "dist", folder), { recursive: true, force: true });
}
await Promise.all([
  buildProgram("akira", "cli/bin.ts", "bin", startUpChunks),
  buildProgram("kernel", "runtime/kernel/kernel-worker.ts", "kernel"),
  buildProgram("start", "runtime/kernel/start.ts", "kernel"),
  buildProgram("app", "runtime/guest/app-worker.ts", "app"),
  buildFiller(),
  buildLibrary(),
  buildPage(root),
]);
chmodSync(join(root, "dist/bin/akira.cjs"), 0o755);
if (withTypes) buildTypes(root);
