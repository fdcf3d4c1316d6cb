const RUNS_PER_COLLECTION = 50;

let runs = 0;
let collect: (() => void) | undefined;

/**
 * Call as an app takes a thread. The collector does not weigh shared memories, so left to
 * itself it would keep those of a thousand ended apps.
 */
export function noteRun(): void {
  if (++runs % RUNS_PER_COLLECTION !== 0) return;
  collect ??= exposeCollector();
  collect?.();
}

/** The flag reaches only contexts made while it is set. It is the process's, and may change meanwhile. */
function exposeCollector(): (() => void) | undefined {
  if (globalThis.gc) return globalThis.gc;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--expose-gc");
  const gc = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  setFlagsFromString("--no-expose-gc");
  return gc;
}
