/**
 * V8's compilers take memory in proportion to a function's values times its blocks, so a module of
 * 160 KB can need gigabytes. That work cannot be interrupted, and running out ends the process.
 */
import type { Rewritten } from "../../wasm/rewrite/rewriter.ts";

/** At about 12 bytes each. Up to here a function is compiled on trust. */
const TRUSTED_SLOTS = 2 ** 24;
const TRUSTED_BODY_BYTES = 256 * 1024;

export const TRIAL_LIMITS = { megabytes: 350, cpuSeconds: 10 } as const;

/** Compiles standard input in the background, and ends itself if that goes past a limit. */
const TRIAL = `
  const end = () => process.kill(process.pid, "SIGKILL");
  const timer = setInterval(() => {
    const { user, system } = process.cpuUsage();
    if (process.memoryUsage.rss() > ${TRIAL_LIMITS.megabytes}e6 || user + system > ${TRIAL_LIMITS.cpuSeconds}e6) end();
  }, 5);
  WebAssembly.compile(require("node:fs").readFileSync(0)).catch(() => {}).finally(() => clearInterval(timer));`;

/** Every function at once: by the quick compiler, and by the one that takes over in hot code. */
const COMPILERS = [
  ["--no-wasm-lazy-compilation", "--no-wasm-tier-up"],
  ["--no-wasm-lazy-compilation", "--no-liftoff"],
];

/** Whether V8 can compile the module within `TRIAL_LIMITS`. A doubtful one is tried in a child process. */
export function isAffordable({ wasm, mostSlots, longestBody }: Rewritten): boolean {
  if (mostSlots <= TRUSTED_SLOTS && longestBody <= TRUSTED_BODY_BYTES) return true;
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const options = {
    input: wasm,
    env: { ...process.env, NODE_OPTIONS: "", NODE_EXTRA_CA_CERTS: "" },
  };
  return COMPILERS.every(
    (flags) => spawnSync(process.execPath, [...flags, "-e", TRIAL], options).status === 0,
  );
}
