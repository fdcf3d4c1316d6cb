import { execFileSync } from "node:child_process";

/** Workers and the CLI run from `dist/`, so it is built before any test. */
export default function build() {
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
}
