/**
 * The entry of the kernel's Worker. Compiling the kernel took a fifth of a short run, so V8's code for
 * it is kept beside the bundle, where only someone who could change the bundle can change it.
 */
import { readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";
import type * as KernelWorker from "./kernel-worker.ts";

const bundle = join(__dirname, "kernel.cjs");
// V8 checks its own version against a cache, but of the source only the length.
const cache = join(__dirname, `${process.version}-${statSync(bundle).mtimeMs}.cache`);

/** The cache only saves time, and the package may be installed where it cannot be written. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const source = `(function (exports, require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
const script = new Script(source, {
  filename: bundle,
  cachedData: ifPossible(() => readFileSync(cache)),
});
let isCached = script.cachedDataRejected === false;

/** After a run, so that it holds the functions that a run needs. */
function saveCache(): void {
  if (isCached) return;
  isCached = true;
  const temporary = `${cache}.${process.pid}-${threadId}`;
  writeFileSync(temporary, script.createCachedData());
  renameSync(temporary, cache);
}

const kernel = {} as typeof KernelWorker;
script.runInThisContext()(kernel, require, bundle);
kernel.serve({ importModule: (url) => import(url), onRunEnd: () => ifPossible(saveCache) });
