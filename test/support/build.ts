import { execFileSync } from "node:child_process";

/** The CLI runs from `dist/`, so it is built before any test. */
export default function build() {
  // A run that a test has started must not rebuild under the others.
  if (process.env.VITEST_WORKER_ID) return;
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
}
