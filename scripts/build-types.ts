import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Writes `dist/types`, and keeps only the declarations that the library's entry point leads to. */
export function buildTypes(root: string): void {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  const tsc = [join(typescript, "bin/tsc"), "-p", "tsconfig.types.json"];
  execFileSync(process.execPath, tsc, { cwd: root, stdio: "inherit" });
  const folder = join(root, "dist/types");
  const reached = new Set([join(folder, "index.d.ts")]);
  for (const file of reached) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(
      /(?:from |import\()"(\.[^"]+)\.[jt]s"/g,
    )) {
      reached.add(join(dirname(file), `${path}.d.ts`));
    }
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts") && !reached.has(join(folder, name))) rmSync(join(folder, name));
  }
}
