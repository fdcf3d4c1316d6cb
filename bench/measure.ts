/** Whole processes, timed in turns with their baseline so that both see the same machine. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../node/package.ts";

export const AKIRA = packagePath("dist/bin/akira.cjs");
export const EMPTY_NODE = ["-e", "0"];

/**
 * With NODE_EXTRA_CA_CERTS set, Node takes three times as long to start, which would flatter every
 * ratio.
 */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** One line of the results. */
export interface Row {
  readonly name: string;
  readonly measured: string;
  readonly target?: string;
  readonly peakMemory?: string;
}

/** `folder` is an empty one, removed afterwards. */
export type Benchmark = (folder: string) => Row | Row[] | Promise<Row | Row[]>;

/** What each file in this folder exports: one benchmark, or several that can be run by name. */
export type Suite = Benchmark | Readonly<Record<string, Benchmark>>;

export interface Usage {
  readonly peakMegabytes: number;
  readonly cpuMillis: number;
}

export interface Comparison extends Usage {
  readonly millis: number;
  readonly baselineMillis: number;
  readonly ratio: number;
  readonly stdout: string;
}

export interface CompareOptions {
  readonly runs?: number;
  /** Node's arguments. Default `-e 0`. */
  readonly baseline?: readonly string[];
  readonly input?: string;
  /** The exit code to expect. Default 0. */
  readonly exits?: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** Runs Node with these arguments. A failure ends the benchmark: it would prove nothing. */
export function runNode(
  args: readonly string[],
  input = "",
  exits = 0,
): { millis: number; stdout: string } {
  const started = performance.now();
  const options = { env: ENVIRONMENT, input, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if (status !== exits) throw new Error(`node ${args.join(" ")} gave ${status}:\n${stderr}`);
  return { millis: performance.now() - started, stdout };
}

/** On Linux `maxRSS` starts from the parent's size, so the kernel's own mark is used there. */
const USAGE_PROBE = `process.on("exit", () => {
  const fs = require("node:fs");
  const usage = process.resourceUsage();
  const status = process.platform === "linux" ? fs.readFileSync("/proc/self/status", "utf8") : "";
  const maxRSS = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? usage.maxRSS);
  fs.writeFileSync(__filename + ".json", JSON.stringify({ ...usage, maxRSS }));
});`;

export function usageOf(args: readonly string[], input?: string, exits?: number): Usage {
  const folder = mkdtempSync(join(tmpdir(), "akira-usage-"));
  const probe = join(folder, "probe.cjs");
  writeFileSync(probe, USAGE_PROBE);
  runNode(["--require", probe, ...args], input, exits);
  const usage: NodeJS.ResourceUsage = JSON.parse(readFileSync(`${probe}.json`, "utf8"));
  rmSync(folder, { recursive: true });
  return {
    peakMegabytes: (usage.maxRSS * 1024) / 1e6,
    cpuMillis: (usage.userCPUTime + usage.systemCPUTime) / 1000,
  };
}

/** Returns median times. The run that measures memory also warms the caches. */
export function compare(args: readonly string[], options: CompareOptions = {}): Comparison {
  const { runs = 11, baseline = EMPTY_NODE, input, exits } = options;
  const usage = usageOf(args, input, exits);
  const turns = Array.from({ length: runs }, () => ({
    baseline: median(
      [0, 1, 2].slice(baseline === EMPTY_NODE ? 0 : 2).map(() => runNode(baseline).millis),
    ),
    ...runNode(args, input, exits),
  }));
  const millis = median(turns.map((turn) => turn.millis));
  const baselineMillis = median(turns.map((turn) => turn.baseline));
  return {
    ...usage,
    millis,
    baselineMillis,
    ratio: millis / baselineMillis,
    stdout: turns[0]?.stdout ?? "",
  };
}

export function rowFor(name: string, result: Comparison, target?: number, of = "node -e 0"): Row {
  const { ratio, millis, baselineMillis, peakMegabytes } = result;
  return {
    name,
    measured: `${ratio.toFixed(2)}× ${of} (${millis.toFixed(0)} / ${baselineMillis.toFixed(0)} ms)`,
    target: target === undefined ? undefined : `${target}×`,
    peakMemory: `${peakMegabytes.toFixed(0)} MB`,
  };
}
