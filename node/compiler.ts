import { TRIAL_LIMITS } from "../runtime/load/compile-cost.ts";
import type { Compiler } from "../runtime/load/compiler.ts";
import { CacheEntry } from "./cache.ts";

/** Compiles standard input in the background, and ends itself if that goes past a limit. */
const TRIAL = `
  const end = () => process.kill(process.pid, "SIGKILL");
  const timer = setInterval(() => {
    const { user, system } = process.cpuUsage();
    if (process.memoryUsage.rss() > ${TRIAL_LIMITS.megabytes}e6 || user + system > ${TRIAL_LIMITS.cpuSeconds}e6) end();
  }, 5);
  WebAssembly.compile(require("node:fs").readFileSync(0)).catch(() => {}).finally(() => clearInterval(timer));`;

/** With these flags off, V8 compiles a function with its baseline compiler, and never again. */
const TIERING_FLAGS = ["wasm-dynamic-tiering", "wasm-tier-up"];

/** With this one off too, it compiles every function at once. */
const OPTIMISING_FLAGS = ["wasm-lazy-compilation", ...TIERING_FLAGS];

export const V8_COMPILER: Compiler = {
  // The key includes V8's version: what one V8 accepts, and can afford, another may not.
  cacheFor: (inputs) => new CacheEntry("guests-1", [process.versions.v8, ...inputs]),

  survivesTrial(wasm) {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const args = [...OPTIMISING_FLAGS.map((flag) => `--no-${flag}`), "-e", TRIAL];
    const env = { ...process.env, NODE_OPTIONS: "", NODE_EXTRA_CA_CERTS: "" };
    return spawnSync(process.execPath, args, { input: wasm, env }).status === 0;
  },

  compileUnoptimised(wasm) {
    const resume = turnOff(OPTIMISING_FLAGS);
    try {
      return new WebAssembly.Module(wasm);
    } finally {
      resume();
    }
  },
};

/** Loads and runs a tool that is WebAssembly, and would finish before optimising it had paid off. */
export async function unoptimised<Result>(useTool: () => Promise<Result>): Promise<Result> {
  const resume = turnOff(TIERING_FLAGS);
  try {
    return await useTool();
  } finally {
    resume();
  }
}

/**
 * Returns a function that turns the flags on again. V8 has no option for one module, but reads its
 * flags as a module is compiled.
 */
function turnOff(flags: readonly string[]): () => void {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  for (const flag of flags) setFlagsFromString(`--no-${flag}`);
  return () => {
    for (const flag of flags) setFlagsFromString(`--${flag}`);
  };
}
