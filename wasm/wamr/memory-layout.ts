/** Where WAMR puts an app's heap, and where its memory then ends. It follows `wasm_runtime.c`. */
import { constantOf } from "../expressions.ts";
import { exportedIndex, type Module, memoriesOf, PAGE_BYTES } from "../module.ts";
import { ownAllocatorOf } from "./own-allocator.ts";

/** WAMR keeps this much free after a heap that it has put in the middle of a memory. */
const SPARE_BYTES = 1024;
/** What WAMR takes for a page of the chip's own, on one that has no MMU. */
const SYSTEM_PAGE_BYTES = 4096;

/** In bytes. */
export interface MemoryLayout {
  readonly heapStart: number;
  /** Zero for an app that has its own allocator. */
  readonly heapBytes: number;
  /** The size that memory starts with. Unless it can grow, that need not be whole pages. */
  readonly bytes: number;
  readonly canGrow: boolean;
  /** The C stack's pointer, and the value that it must stay above, where WAMR can tell them. */
  readonly cStack?: { readonly global: number; readonly limit: number };
}

interface LinkerSymbols {
  readonly heapBase: number;
  readonly cStack?: MemoryLayout["cStack"];
}

/** `wanted` is the heap that the firmware asks for. `sizesMemory` is as in `CodeSurvey`. */
export function layOutMemory(module: Module, sizesMemory: boolean, wanted: number): MemoryLayout {
  const [memory] = memoriesOf(module);
  if (!memory) return { heapStart: 0, heapBytes: 0, bytes: 0, canGrow: false };
  const symbols = linkerSymbolsOf(module);
  const { cStack } = symbols ?? {};
  const declared = memory.initial * PAGE_BYTES;
  const heapBytes = ownAllocatorOf(module) ? 0 : wanted;
  if (!sizesMemory || (memory.initial === memory.maximum && memory.initial <= 1)) {
    const isCut = symbols && !sizesMemory;
    const heapStart = isCut ? Math.min(roundUp(symbols.heapBase, 8), declared) : declared;
    const bytes = roundUp(heapStart + heapBytes, SYSTEM_PAGE_BYTES);
    return { heapStart, heapBytes, bytes, canGrow: false, cStack };
  }
  const growing = { heapStart: declared, heapBytes, bytes: declared, canGrow: true, cStack };
  if (heapBytes === 0) return growing;
  if (!symbols || symbols.heapBase >= declared) {
    const added = roundUp(heapBytes, PAGE_BYTES);
    return { ...growing, heapBytes: added - SPARE_BYTES, bytes: declared + added };
  }
  // `__heap_base` keeps its value, so an allocator of the app's own overlaps this heap.
  const { heapBase } = symbols;
  const heapEnd = heapBase + heapBytes;
  const isCramped = roundUp(heapEnd, PAGE_BYTES) - heapEnd < SPARE_BYTES;
  const added = roundUp(heapEnd, PAGE_BYTES) - roundUp(heapBase, PAGE_BYTES);
  return {
    ...growing,
    heapStart: heapBase,
    bytes: declared + added + (isCramped ? PAGE_BYTES : 0),
  };
}

function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

/** WAMR reads them only from a module that exports both `__heap_base` and `__data_end`. */
function linkerSymbolsOf(module: Module): LinkerSymbols | undefined {
  const initialValue = (index: number, isMutable: boolean): number | undefined => {
    const global = module.globals[index];
    const value = global?.mutable === isMutable ? constantOf(global.initial) : undefined;
    return value === undefined ? undefined : value >>> 0;
  };
  const heapBase = initialValue(exportedIndex(module, "global", "__heap_base") ?? -1, false);
  const unaligned = initialValue(exportedIndex(module, "global", "__data_end") ?? -1, false);
  if (heapBase === undefined || unaligned === undefined) return undefined;
  const dataEnd = roundUp(unaligned, 16);
  if (dataEnd > heapBase) return undefined;
  const global = module.globals.findIndex(
    (_, index) => (initialValue(index, true) ?? Number.POSITIVE_INFINITY) <= heapBase,
  );
  const top = initialValue(global, true) ?? 0;
  const cStack = top > 0 ? { global, limit: top > dataEnd ? dataEnd : 0 } : undefined;
  return { heapBase, cStack };
}
