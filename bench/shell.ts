/** How soon the prompt appears, and whether starting and stopping apps leaves anything behind. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  AKIRA,
  EMPTY_NODE,
  ENVIRONMENT,
  median,
  type Row,
  runNode,
  type Suite,
} from "./measure.ts";

const PROMPT = "uart:~$ ";
const PROMPT_RUNS = 15;
const CYCLES = 1000;
const SAMPLE_EVERY = 10;

/** Each app takes a file, a timer and memory, and releases none of them. */
const appEndingIn = (name: string, ending: string): string => `(module
  (@custom ".akira.manifest"
    "{\\"name\\":\\"${name}\\",\\"capabilities\\":[\\"storage.*\\",\\"timer\\",\\"memory\\"]}")
  (import "env" "storage_open" (func $open (param i32 i32) (result i32)))
  (import "env" "timer_create" (func $timer (result i32)))
  (import "env" "mem_alloc" (func $alloc (param i32) (result i32)))
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (memory 4)
  (data (i32.const 16) "notes.txt\\00")
  (func (export "main")
    (if (i32.lt_s (call $open (i32.const 16) (i32.const 1)) (i32.const 0)) (then unreachable))
    (if (i32.lt_s (call $timer) (i32.const 0)) (then unreachable))
    (memory.fill (call $alloc (i32.const 32768)) (i32.const 1) (i32.const 32768))
    ${ending}))`;

const APPS = {
  waits: appEndingIn("waits", "(loop (drop (call $delay (i32.const 100000))) (br 0))"),
  // This app sleeps before it spins, or the prompt would wait for it.
  spins: appEndingIn("spins", "(drop (call $delay (i32.const 5000))) (loop (br 0))"),
};

function startShell(args: readonly string[]) {
  const child = spawn(process.execPath, [AKIRA, "shell", ...args], {
    env: ENVIRONMENT,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const chunks = child.stdout.setEncoding("utf8")[Symbol.asyncIterator]();
  async function until(wanted: string): Promise<string> {
    let output = "";
    while (!output.includes(wanted)) {
      const { value, done } = await chunks.next();
      if (done) throw new Error(`The shell ended early:\n${output}`);
      output += value;
    }
    return output;
  }
  async function close(): Promise<void> {
    child.stdin.end();
    await once(child, "exit");
  }
  return { child, until, close };
}

async function promptRow(name: string, args: readonly string[]): Promise<Row> {
  const [times, baselines]: [number[], number[]] = [[], []];
  for (let run = 0; run < PROMPT_RUNS; run++) {
    baselines.push(runNode(EMPTY_NODE).millis);
    const started = performance.now();
    const shell = startShell(args);
    await shell.until(PROMPT);
    times.push(performance.now() - started);
    await shell.close();
  }
  const [millis, baseline] = [median(times), median(baselines)];
  const measured = `${(millis / baseline).toFixed(2)}× node -e 0 (${millis.toFixed(0)} / ${baseline.toFixed(0)} ms)`;
  return { name, measured, target: "4.5×" };
}

function sample(pid: number | undefined): Record<"MB" | "descriptors" | "threads", number> {
  const [, kilobytes] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8")) ?? [];
  const count = (folder: string): number => readdirSync(`/proc/${pid}/${folder}`).length;
  return {
    MB: Math.round((Number(kilobytes) * 1024) / 1e6),
    descriptors: count("fd"),
    threads: count("task"),
  };
}

/** Compares the second fifth of the run, once it has warmed up, with the last. */
async function cyclesRow(folder: string, app: keyof typeof APPS): Promise<Row> {
  const shell = startShell(["--apps", folder, "--data", join(folder, app)]);
  const samples: ReturnType<typeof sample>[] = [];
  shell.child.stdin.write(`wasm load /apps/${app}.wat\n`);
  for (let cycle = 0; cycle < CYCLES; cycle += SAMPLE_EVERY) {
    shell.child.stdin.write(
      `${`app start ${app}\nkernel sleep 6\napp stop ${app}\n`.repeat(SAMPLE_EVERY)}fs pwd\n`,
    );
    const output = await shell.until("\n/\n");
    if (output.split(`App ${app} stopped`).length <= SAMPLE_EVERY) throw new Error(output);
    samples.push(sample(shell.child.pid));
  }
  await shell.close();
  const fifth = samples.length / 5;
  const changes = (["MB", "descriptors", "threads"] as const).map((unit) => {
    const values = samples.map((each) => each[unit]);
    return `${median(values.slice(fifth, 2 * fifth))} → ${median(values.slice(-fifth))} ${unit}`;
  });
  return {
    name: `${CYCLES} starts and stops of an app that ${app}`,
    measured: changes.join(", "),
    target: "flat",
    peakMemory: `${Math.max(...samples.map(({ MB }) => MB))} MB`,
  };
}

export const suite: Suite = async (folder) => {
  for (const [name, text] of Object.entries(APPS)) writeFileSync(join(folder, `${name}.wat`), text);
  const data = ["--apps", folder, "--data", join(folder, "data")];
  runNode([AKIRA, "shell", ...data], "wasm load /apps/waits.wat\nwasm load /apps/spins.wat\n");
  const rows = [
    await promptRow("Shell prompt", []),
    await promptRow("Shell prompt, two apps in --data", data),
  ];
  if (!existsSync("/proc/self/fd")) return rows;
  return [...rows, await cyclesRow(folder, "waits"), await cyclesRow(folder, "spins")];
};
