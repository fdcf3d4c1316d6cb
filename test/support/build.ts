import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileModules } from "../../scripts/compiled-modules.ts";

/** The CLI runs from `dist/`, so it is built before any test. The user's cache is left alone. */
export default async function build() {
  // A run that a test has started must not rebuild under the others.
  if (process.env.VITEST_WORKER_ID) return undefined;
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
  await compileModules();
  const cache = mkdtempSync(join(tmpdir(), "akira-cache-"));
  process.env.AKIRA_CACHE = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
