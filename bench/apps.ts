/** The apps in `apps/`, each as a whole `akira run --fast`. A wrong result ends the benchmark. */
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { packagePath } from "../support/package.ts";
import { AKIRA, compare, type Row, rowFor, runNode, type Suite, usageOf } from "./measure.ts";

interface Case {
  readonly target: number;
  readonly checksum: number;
  /** How the SHA-256 of the last frame's RGB bytes starts. */
  readonly frame?: string;
}

const CASES: Record<string, Case> = {
  hello: { target: 3, checksum: 42 },
  idle: { target: 4, checksum: 1223716768 },
  hostcalls: { target: 10, checksum: 360867232, frame: "41a02f2e2ed8b7d3" },
  frames: { target: 9, checksum: 18352184, frame: "d4e60e7013ae02d4" },
  compute: { target: 1.15, checksum: 350520158 },
};

const BARE_NODE = `const module = new WebAssembly.Module(fs.readFileSync(process.argv[1]));
  new WebAssembly.Instance(module, { env: { printf_native: () => 0 } }).exports.main(0, 0);`;

const TICKER = `(module
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (func (export "main") (loop (drop (call $delay (i32.const 1000))) (br 0))))`;

function pathOf(name: string): string {
  return packagePath("bench/apps", `${name}.wasm`);
}

function lastFrameHash(name: string, folder: string): string {
  const file = join(folder, `${name}.png`);
  runNode([AKIRA, "run", pathOf(name), "--fast", "--screenshot", file]);
  const rgb = PNG.sync.read(readFileSync(file)).data.filter((_, index) => index % 4 !== 3);
  return createHash("sha256").update(rgb).digest("hex");
}

function timeApp(name: string, { target, checksum, frame }: Case, folder: string): Row {
  const bare = name === "compute";
  const baseline = bare ? ["-e", BARE_NODE, pathOf(name)] : undefined;
  const result = compare([AKIRA, "run", pathOf(name), "--fast"], { baseline, runs: bare ? 7 : 15 });
  if (!result.stdout.endsWith(`checksum: ${checksum}\n`)) {
    throw new Error(`${name} printed ${result.stdout}`);
  }
  if (frame && !lastFrameHash(name, folder).startsWith(frame)) {
    throw new Error(`${name} drew the wrong frame`);
  }
  return rowFor(`\`${name}\``, result, target, bare ? "bare Node" : undefined);
}

/** The difference between a long run and a short one leaves start-up out. */
function idleLoad(): Row {
  const cpuMillis = (seconds: number): number =>
    usageOf([AKIRA, "run", pathOf("idle"), "--for", `${seconds}s`]).cpuMillis;
  const share = (cpuMillis(11) - cpuMillis(1)) / 10_000;
  return {
    name: "`idle` in real time",
    measured: `${(share * 100).toFixed(1)}% of a core`,
    target: "3%",
  };
}

/** Each app has a thread, so every wait hands the turn from one to another. */
function handOver(folder: string): Row {
  const apps = ["first", "second"].map((name) => join(folder, `${name}.wat`));
  for (const app of apps) writeFileSync(app, TICKER);
  const result = compare([AKIRA, "run", ...apps, "--fast", "--for", "10s"], { runs: 5 });
  return rowFor("Two apps that each wait 10,000 times", result);
}

export const suite: Suite = (folder) => [
  ...Object.entries(CASES).map(([name, expected]) => timeApp(name, expected, folder)),
  idleLoad(),
  handOver(folder),
];
