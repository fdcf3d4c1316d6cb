import type { Firmware } from "../../capabilities/firmware.ts";
import type { App } from "../../manifest/types.ts";
import type { CodeFacts } from "../../wasm/guest/code-facts.ts";
import { type Limits, type Module, memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import { layOutMemory, type MemoryLayout } from "../../wasm/wamr/memory-layout.ts";
import { type OwnAllocator, ownAllocatorOf } from "../../wasm/wamr/own-allocator.ts";
import type { ResolvedImport } from "./link.ts";

/** 64 MiB: eight times the memory of the largest board. No app's memory is ever more. */
export const MAX_PAGES = 1024;

/** What later firmware lets an app allocate on a board with PSRAM. */
const UNLIMITED_HEAP_BYTES = 2 * 2 ** 20;
const MAX_HEAP_BYTES = 16 * 2 ** 20;

export const ALLOCATORS = [
  "mem_alloc",
  "malloc",
  "calloc",
  "realloc",
  "strdup",
  "_strdup",
  "__cxa_allocate_exception",
];

/** Sizes and addresses are in bytes. */
export interface MemoryPlan {
  /** The module's own pages, and those that the heap adds. */
  readonly initialPages: number;
  readonly maximumPages: number;
  /** Whether the app or its heap ever adds pages. */
  readonly canGrow: boolean;
  /** Where memory ends, if it cannot grow and that may be within a page. */
  readonly endsAt?: number;
  readonly heapStart: number;
  readonly heapBytes: number;
  /** Whether the heap lies and works as WAMR's does. */
  readonly isAsOnDevice: boolean;
  /** What serves allocations in place of a heap. */
  readonly ownAllocator?: OwnAllocator;
  /** The app asks for its memory's size, so an allocator of its own may take the heap for free memory. */
  readonly mayShareHeap?: boolean;
  /** The size of a device's heap, where the app is to be warned on outgrowing it. Otherwise zero. */
  readonly shadowBytes: number;
  /** Memory that the module declares, and that a device would not give it. */
  readonly cutOnDevice?: { readonly start: number; readonly end: number };
  /** Zero is unlimited. */
  readonly quota: number;
  /** Whether `malloc` and `memory.grow` count against the quota, as `mem_alloc` always does. */
  readonly quotaCoversAll: boolean;
}

export interface PlannedModule {
  readonly module: Module;
  readonly facts: CodeFacts;
  readonly imports: readonly ResolvedImport[];
}

export function planMemory(app: App, planned: PlannedModule, firmware: Firmware): MemoryPlan {
  const { module, facts, imports } = planned;
  const [declared] = memoriesOf(module);
  const layout = layOutMemory(module, facts.sizesMemory, firmware.engine.heapBytes);
  if (firmware.features.includes("wamr-memory")) {
    return {
      ...asOnDevice(app, declared, layout),
      mayShareHeap: facts.readsSize,
      ownAllocator: ownAllocatorOf(module),
    };
  }
  const allocates = imports.some(
    ({ binding }) => binding && ALLOCATORS.includes(binding.host.name),
  );
  const plan = asRoomyAsTheQuota(app, declared, allocates);
  const end = (declared?.initial ?? 0) * PAGE_BYTES;
  return {
    ...plan,
    canGrow: plan.canGrow || facts.sizesMemory,
    mayShareHeap: facts.readsSize,
    // The documents promise an app its whole quota, and no release reads their manifest.
    shadowBytes: allocates && !plan.quotaCoversAll ? layout.heapBytes : 0,
    cutOnDevice: layout.bytes < end ? { start: layout.bytes, end } : undefined,
  };
}

function asOnDevice(app: App, declared: Limits | undefined, layout: MemoryLayout): MemoryPlan {
  const { initial = 0, maximum = MAX_PAGES } = declared ?? {};
  const bytes = Math.min(layout.bytes, MAX_PAGES * PAGE_BYTES);
  const initialPages = Math.ceil(bytes / PAGE_BYTES);
  return {
    initialPages,
    maximumPages: Math.min(initialPages + (layout.canGrow ? maximum - initial : 0), MAX_PAGES),
    canGrow: layout.canGrow,
    endsAt: layout.canGrow ? undefined : bytes,
    heapStart: layout.heapStart,
    heapBytes: Math.min(layout.heapBytes, bytes - layout.heapStart),
    isAsOnDevice: true,
    shadowBytes: 0,
    quota: app.manifest.memory_quota,
    quotaCoversAll: false,
  };
}

/** Sets aside a heap for an app that allocates, and caps `memory.grow` by the memory's maximum. */
function asRoomyAsTheQuota(app: App, declared: Limits | undefined, allocates: boolean): MemoryPlan {
  const quota = app.manifest.memory_quota;
  const quotaCoversAll = app.dialect === "documented" && quota > 0;
  const { initial = 0, maximum = declared ? MAX_PAGES : 0 } = declared ?? {};
  const allowance = quotaCoversAll ? Math.floor(quota / PAGE_BYTES) : MAX_PAGES;
  const growth = Math.min(maximum - initial, allowance);
  const usual = quota === 0 ? UNLIMITED_HEAP_BYTES : Math.max(quota, PAGE_BYTES);
  const wanted = quotaCoversAll ? quota - growth * PAGE_BYTES : usual;
  const room = (MAX_PAGES - initial) * PAGE_BYTES;
  const heapBytes = declared && allocates ? Math.min(wanted, MAX_HEAP_BYTES, room) & ~7 : 0;
  const initialPages = initial + Math.ceil(heapBytes / PAGE_BYTES);
  return {
    initialPages,
    maximumPages: Math.max(initialPages, Math.min(initialPages + growth, MAX_PAGES)),
    canGrow: quotaCoversAll,
    // At the very end of memory, so that running off the heap traps.
    heapStart: initialPages * PAGE_BYTES - heapBytes,
    heapBytes,
    isAsOnDevice: false,
    shadowBytes: 0,
    quota,
    quotaCoversAll,
  };
}
