/** The functions that the host calls. */
import { callableExports, findEntryPoints } from "../../runtime/load/entry.ts";
import { ALLOCATORS } from "../../runtime/load/memory-plan.ts";
import { exportedIndex, importsOf, type Module } from "../../wasm/module.ts";
import { ownAllocatorOf } from "../../wasm/wamr/own-allocator.ts";

const HEAP_IMPORTS = [...ALLOCATORS, "free", "mem_free"];

/** The exports among `ignored` are not called. */
export function rootsOf(module: Module, ignored: readonly string[] = []): number[] {
  const { main, constructors, postInstantiate } = findEntryPoints(module, ignored);
  const roots = [main?.index, constructors?.index, postInstantiate?.index, module.start];
  // WAMR takes the room for `argv` from the app's allocator.
  const forArguments = main?.type.params.length ? allocatorCallsOf(module).allocator : [];
  return [...roots.filter((root) => root !== undefined), ...forArguments];
}

export function rootsOnAnyFirmware(module: Module): number[] {
  const exported = callableExports(module).map((name) => exportedIndex(module, "function", name));
  return [...exported, module.start].filter((root) => root !== undefined);
}

export interface AllocatorCalls {
  /** The exported functions that serve a device in place of its own heap. */
  readonly allocator: readonly number[];
  /** The imports that call them. */
  readonly imports: ReadonlySet<number>;
}

export function allocatorCallsOf(module: Module): AllocatorCalls {
  const names: string[] = Object.values(ownAllocatorOf(module) ?? {});
  const allocator = names.flatMap((name) => exportedIndex(module, "function", name) ?? []);
  const callers = importsOf(module, "function").flatMap(({ name }, index) =>
    allocator.length > 0 && HEAP_IMPORTS.includes(name) ? [index] : [],
  );
  return { allocator, imports: new Set(callers) };
}
