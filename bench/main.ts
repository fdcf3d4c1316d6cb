/** `npm run bench [suite...]` prints a Markdown table. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import type { Suite } from "./measure.ts";

const SUITES: Record<string, () => Promise<{ suite: Suite }>> = {
  apps: () => import("./apps.ts"),
  audit: () => import("./audit.ts"),
  viewer: () => import("./viewer.ts"),
  build: () => import("./build.ts"),
  serial: () => import("./serial.ts"),
  shell: () => import("./shell.ts"),
  limits: () => import("./limits.ts"),
  scale: () => import("./scale.ts"),
  scenarios: () => import("./scenarios.ts"),
  soak: () => import("./soak.ts"),
};

/** It takes ten minutes. */
const ONLY_WHEN_NAMED = "soak";

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in SUITES));
if (unknown) {
  throw new Error(`There is no suite '${unknown}'. Choose from: ${Object.keys(SUITES).join(", ")}`);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`);
console.log("| Benchmark | Measured | Target | Peak memory |\n| --- | --- | --- | --- |");
for (const [name, load] of Object.entries(SUITES)) {
  if (asked.length > 0 ? !asked.includes(name) : name === ONLY_WHEN_NAMED) continue;
  const folder = mkdtempSync(join(tmpdir(), "akira-bench-"));
  try {
    for (const row of await (await load()).suite(folder)) {
      console.log(
        `| ${row.name} | ${row.measured} | ${row.target ?? ""} | ${row.peakMemory ?? ""} |`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
