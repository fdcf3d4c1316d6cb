/** The apps in `apps/`, each as a whole `akira run --fast`. A wrong result ends the benchmark. */
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { parseApp } from "../manifest/parse-any-app.ts";
import { packagePath } from "../node/package.ts";
import { AKIRA, compare, type Row, rowFor, runNode, type Suite, usageOf } from "./measure.ts";

interface Case {
  readonly target?: number;
  /** The baseline is bare Node on the same module, in place of `node -e 0`. */
  readonly bare?: boolean;
  readonly checksum: number;
  /** The start of the SHA-256 of the last frame's RGB bytes. */
  readonly frame?: string;
}

const CASES: Record<string, Case> = {
  hello: { target: 2.2, checksum: 42 },
  idle: { target: 4, checksum: 1223716768 },
  hostcalls: { target: 10, checksum: 360867232, frame: "41a02f2e2ed8b7d3" },
  frames: { target: 9, checksum: 18352184, frame: "d4e60e7013ae02d4" },
  compute: { target: 1.15, bare: true, checksum: 350520158 },
  branchy: { target: 1.5, bare: true, checksum: 135733985 },
  recursive: { target: 1.7, bare: true, checksum: 529068556 },
  pixels: { bare: true, checksum: 1066897233 },
};

const BARE_NODE = `const module = new WebAssembly.Module(fs.readFileSync(process.argv[1]));
  new WebAssembly.Instance(module, { env: { printf_native: () => 0 } }).exports.main(0, 0);`;

const WAITS = 100_000;

const TICKER = `(module
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (import "env" "printf_native" (func $log (param i32) (result i32)))
  (memory 1)
  (data (i32.const 8) "done")
  (func (export "main") (local $n i32)
    (loop
      (drop (call $delay (i32.const 1000)))
      (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const ${WAITS}))))
    (drop (call $log (i32.const 8)))))`;

function pathOf(name: string): string {
  return packagePath("bench/apps", `${name}.wasm`);
}

function lastFrameHash(name: string, folder: string): string {
  const file = join(folder, `${name}.png`);
  runNode([AKIRA, "run", pathOf(name), "--fast", "--screenshot", file]);
  const rgb = PNG.sync.read(readFileSync(file)).data.filter((_, index) => index % 4 !== 3);
  return createHash("sha256").update(rgb).digest("hex");
}

function timeApp(name: string, { target, bare, checksum, frame }: Case, folder: string): Row {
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

/** Each analysis of `branchy`, against the same command without it. */
function analyses(folder: string): Row[] {
  const scenario = join(folder, "branchy.akira.json");
  const steps = [{ "expect-log": `checksum: ${CASES.branchy?.checksum}` }];
  writeFileSync(scenario, JSON.stringify({ app: pathOf("branchy"), timeout: "1h", steps }));
  const run = [AKIRA, "run", pathOf("branchy"), "--fast"];
  const rows = [
    [run, ["--sanitize"], 2],
    [[AKIRA, "test", scenario], ["--coverage", join(folder, "lcov.info")], 2],
    [run, ["--profile", join(folder, "branchy.cpuprofile")], 2.5],
  ] as const;
  return rows.map(([baseline, flags, target]) => {
    const result = compare([...baseline, ...flags], { baseline, runs: 5 });
    return rowFor(`\`branchy\` with \`${flags[0]}\``, result, target, "a plain run");
  });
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

/** The apps wake at the same instants, so every wait switches from one to the other. */
async function twoApps(folder: string): Promise<Row> {
  const { wasm } = await parseApp(Buffer.from(TICKER), "ticker.wat");
  const apps = ["first", "second"].map((name) => join(folder, `${name}.wasm`));
  for (const app of apps) writeFileSync(app, wasm);
  const result = compare([AKIRA, "run", ...apps, "--fast"], { runs: 5 });
  if (result.stdout !== "first: done\nsecond: done\n") {
    throw new Error(`The two apps printed ${result.stdout}`);
  }
  return rowFor(`Two apps that each wait ${WAITS.toLocaleString("en")} times`, result, 6);
}

export const suite: Suite = {
  ...Object.fromEntries(
    Object.entries(CASES).map(([name, expected]) => [
      name,
      (folder: string) => timeApp(name, expected, folder),
    ]),
  ),
  analyses,
  "idle-load": idleLoad,
  "two-apps": twoApps,
};
