/** What `creation` asks of a linked module: its entry and the size of its memory. */

import { AkiraError } from "../../support/errors.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { constantOf } from "../../wasm/expressions.ts";
import type { Export } from "../../wasm/module.ts";
import { checkFitsStatic, pagesFor } from "./fit.ts";
import type { Compiled, Job, Portion } from "./job.ts";
import { entrySymbols, HEAP_BASE } from "./linking.ts";
import { STACK_POINTER } from "./preload.ts";

/** With `keepsLimits`, the memory stays as the linker sized it. */
export async function layOut(
  linked: Compiled,
  job: Job,
  { keepsLimits = false } = {},
): Promise<Compiled> {
  const { project } = job;
  const { stack, heap, chunk, static: size, main } = project.creation;
  const module = decodeModule(linked.wasm);
  const { exports, globals } = module;
  const entries = entrySymbols(job).flatMap((name) => exports.filter((each) => each.name === name));
  const [entry] = entries;
  if (entry === undefined) {
    throw new AkiraError(
      `${project.manifest.name} has no function named ${main}`,
      project.crate.length > 0
        ? 'Define it as #[no_mangle] pub extern "C" fn, or name another in creation.main.'
        : 'Define it, not static, and as extern "C" in C++; or name another in creation.main.',
    );
  }

  const heapBase = exports.find(({ name }) => name === HEAP_BASE) as Export;
  const room = heap.initial + chunk.initial;
  const heapGlobal = globals[heapBase.index];
  const needed = ((heapGlobal && constantOf(heapGlobal.initial)) ?? 0) + room;
  const portions = async (): Promise<Portion[]> => [
    ...(await linked.portions()),
    ["creation.stack", stack],
    ["creation.heap and creation.chunk", room],
  ];
  // The checks of an analysis have data of their own, which no device ever gets.
  if (project.analyses.length === 0) await checkFitsStatic(needed, portions, project);
  const most = pagesFor(Math.max(size, needed));
  const initial = heap.incremental + chunk.incremental > 0 ? pagesFor(needed) : most;

  const kept = exports.filter((each) => each !== heapBase && !entries.includes(each));
  kept.push({ ...entry, name: "main" });
  // An exported stack pointer lets the host tell a stack overflow from any other stray access.
  if (globals[0]?.mutable) kept.push({ name: STACK_POINTER, kind: "global", index: 0 });
  const memories = keepsLimits ? module.memories : [{ initial, maximum: most }];
  return { wasm: encodeModule({ ...module, exports: kept, memories }), portions };
}
