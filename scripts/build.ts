/** Bundles the CLI, the Workers, the library and the viewer's page into `dist/`. */
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type InputOptions } from "rolldown";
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

/** CommonJS, because Node starts it measurably sooner than an ES module. */
function buildProgram(name: string, entry: string, folder: string): Promise<unknown> {
  return build({
    ...forNode,
    input: { [name]: entry },
    output: {
      dir: join(root, "dist", folder),
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-[hash].cjs",
      comments: false,
    },
  });
}

function buildLibrary(): Promise<unknown> {
  return build({
    ...forNode,
    input: "index.ts",
    output: { dir: join(root, "dist/lib"), format: "esm", comments: false },
  });
}

function buildTypes(): void {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.types.json"], {
    cwd: root,
    stdio: "inherit",
  });
}

const withTypes = process.argv.includes("--types");
for (const folder of ["bin", "lib", "kernel", "app", ...(withTypes ? ["types"] : [])]) {
  rmSync(join(root, "dist", folder), { recursive: true, force: true });
}
await Promise.all([
  buildProgram("akira", "cli/bin.ts", "bin"),
  buildProgram("kernel", "runtime/kernel/kernel-worker.ts", "kernel"),
  buildProgram("app", "runtime/guest/app-worker.ts", "app"),
  buildLibrary(),
]);
chmodSync(join(root, "dist/bin/akira.cjs"), 0o755);
if (withTypes) buildTypes();
