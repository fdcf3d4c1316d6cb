/**
 * V8's compilers take memory in proportion to a function's values times its blocks, so a module of
 * 160 KB can need gigabytes. That work cannot be interrupted, and running out ends the process.
 */
import type { CodeSize } from "../../wasm/rewrite/rewriter.ts";

/** Up to here the optimising compiler takes under about a second and 200 MB for any one function. */
const OPTIMISED: CodeSize = { slots: 2 ** 17, blocksTimesBytes: 2 ** 27, bytes: 2 ** 18 };
/** At about 12 bytes each. Up to here the quick compiler is trusted. */
const TRUSTED_SLOTS = 2 ** 24;

export const TRIAL_LIMITS = { megabytes: 350, cpuSeconds: 10 } as const;

/** Compiles standard input in the background, and ends itself if that goes past a limit. */
const TRIAL = `
  const end = () => process.kill(process.pid, "SIGKILL");
  const timer = setInterval(() => {
    const { user, system } = process.cpuUsage();
    if (process.memoryUsage.rss() > ${TRIAL_LIMITS.megabytes}e6 || user + system > ${TRIAL_LIMITS.cpuSeconds}e6) end();
  }, 5);
  WebAssembly.compile(require("node:fs").readFileSync(0)).catch(() => {}).finally(() => clearInterval(timer));`;

/** With these off, V8 compiles every function at once by its quick compiler, and never again. */
const OPTIMISING_FLAGS = ["wasm-lazy-compilation", "wasm-dynamic-tiering", "wasm-tier-up"];

export function isWorthOptimising({ slots, blocksTimesBytes, bytes }: CodeSize): boolean {
  return (
    slots <= OPTIMISED.slots &&
    blocksTimesBytes <= OPTIMISED.blocksTimesBytes &&
    bytes <= OPTIMISED.bytes
  );
}

/** Whether the quick compiler stays within `TRIAL_LIMITS`. A doubtful module is tried in a child. */
export function isAffordable(wasm: Uint8Array, { slots }: CodeSize): boolean {
  if (slots <= TRUSTED_SLOTS) return true;
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const args = [...OPTIMISING_FLAGS.map((flag) => `--no-${flag}`), "-e", TRIAL];
  const env = { ...process.env, NODE_OPTIONS: "", NODE_EXTRA_CA_CERTS: "" };
  return spawnSync(process.execPath, args, { input: wasm, env }).status === 0;
}

/** V8 has no option for one module. It reads these flags as a module is made, so they are set for that. */
export function compileUnoptimised(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  for (const flag of OPTIMISING_FLAGS) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(wasm);
  } finally {
    for (const flag of OPTIMISING_FLAGS) setFlagsFromString(`--${flag}`);
  }
}
