import { Worker } from "node:worker_threads";
import { packagePath } from "../../support/package.ts";

const MAX_IDLE_KERNELS = 2;

const idle = new Set<Worker>();

function spawn(): Worker {
  // The caller's own flags, such as a loader or --input-type, are not meant for this thread.
  const worker = new Worker(packagePath("dist/kernel/start.cjs"), { execArgv: [] });
  worker.on("error", () => idle.delete(worker));
  worker.unref();
  return worker;
}

/** Starts a kernel's thread ahead of need: that takes longer than all else before an app runs. */
export function warmUpKernel(): void {
  if (idle.size === 0) idle.add(spawn());
}

/** A thread that serves no other run. Nothing of an earlier run is left in it. */
export function acquireKernel(): Worker {
  const [worker = spawn()] = idle;
  idle.delete(worker);
  return worker;
}

export function releaseKernel(worker: Worker): void {
  if (idle.size < MAX_IDLE_KERNELS) idle.add(worker);
  else void worker.terminate();
}
