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

/**
 * With these flags off, V8 compiles every function at once with its baseline compiler, and never
 * again.
 */
const OPTIMISING_FLAGS = ["wasm-lazy-compilation", "wasm-dynamic-tiering", "wasm-tier-up"];

export const V8_COMPILER: Compiler = {
  // The key includes V8's version: what one V8 accepts, and can afford, another may not.
  cacheFor: (inputs) => new CacheEntry("guests-1", [process.versions.v8, ...inputs]),

  survivesTrial(wasm) {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const args = [...OPTIMISING_FLAGS.map((flag) => `--no-${flag}`), "-e", TRIAL];
    const env = { ...process.env, NODE_OPTIONS: "", NODE_EXTRA_CA_CERTS: "" };
    return spawnSync(process.execPath, args, { input: wasm, env }).status === 0;
  },

  // V8 has no option for one module. It reads these flags as a module is compiled, so they are set
  // just for that.
  compileUnoptimised(wasm) {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    for (const flag of OPTIMISING_FLAGS) setFlagsFromString(`--no-${flag}`);
    try {
      return new WebAssembly.Module(wasm);
    } finally {
      for (const flag of OPTIMISING_FLAGS) setFlagsFromString(`--${flag}`);
    }
  },
};
