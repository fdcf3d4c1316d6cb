/** `npm run bench [name...]` prints a Markdown table. A name is a suite's, or a row's within one. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import type { Benchmark, Suite } from "./measure.ts";

const SUITES: Record<string, () => Promise<{ suite: Suite }>> = {
  apps: () => import("./apps.ts"),
  audit: () => import("./audit.ts"),
  viewer: () => import("./viewer.ts"),
  rewind: () => import("./rewind.ts"),
  build: () => import("./build.ts"),
  serial: () => import("./serial.ts"),
  shell: () => import("./shell.ts"),
  limits: () => import("./limits.ts"),
  calls: () => import("./host-calls.ts"),
  scale: () => import("./scale.ts"),
  explore: () => import("./explore.ts"),
  scenarios: () => import("./scenarios.ts"),
  soak: () => import("./soak.ts"),
};

/** The soak test takes ten minutes. */
const ONLY_WHEN_NAMED = "soak";

interface Entry {
  readonly suite: string;
  readonly name: string;
  readonly run: Benchmark;
}

const entries: Entry[] = [];
for (const [suite, load] of Object.entries(SUITES)) {
  const { suite: given } = await load();
  const named = typeof given === "function" ? { [suite]: given } : given;
  for (const [name, run] of Object.entries(named)) entries.push({ suite, name, run });
}

const asked = process.argv.slice(2);
const names = new Set(entries.flatMap(({ suite, name }) => [suite, name]));
const unknown = asked.find((name) => !names.has(name));
if (unknown) {
  throw new Error(`There is no benchmark '${unknown}'. Choose from: ${[...names].join(", ")}`);
}

function isWanted({ suite, name }: Entry): boolean {
  if (asked.length === 0) return suite !== ONLY_WHEN_NAMED;
  return asked.includes(suite) || asked.includes(name);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`);
console.log("| Benchmark | Measured | Target | Peak memory |\n| --- | --- | --- | --- |");
for (const { run } of entries.filter(isWanted)) {
  const folder = mkdtempSync(join(tmpdir(), "akira-bench-"));
  try {
    for (const row of [await run(folder)].flat()) {
      console.log(
        `| ${row.name} | ${row.measured} | ${row.target ?? ""} | ${row.peakMemory ?? ""} |`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
