import type { Firmware } from "../../capabilities/firmware.ts";
import type { App } from "../../manifest/types.ts";
import { type Limits, PAGE_BYTES } from "../../wasm/module.ts";
import type { ResolvedImport } from "./link.ts";

/** 64 MiB: eight times the memory of the largest board. No app's memory is ever more. */
export const MAX_PAGES = 1024;

/** What later firmware lets an app allocate on a board with PSRAM. */
const UNLIMITED_HEAP_BYTES = 2 * 2 ** 20;
const MAX_HEAP_BYTES = 16 * 2 ** 20;
const DEFECTIVE_HEAP_BYTES = 8192;

const ALLOCATORS = ["mem_alloc", "malloc", "calloc", "realloc", "strdup", "_strdup"];

export interface MemoryPlan {
  /** The module's own pages plus the heap's, which come after them. */
  readonly initialPages: number;
  readonly maximumPages: number;
  readonly heapBytes: number;
  /** Zero is unlimited. */
  readonly quota: number;
  /** Whether `malloc` and `memory.grow` count against the quota, as `mem_alloc` always does. */
  readonly quotaCoversAll: boolean;
}

/** Sets aside a heap for an app that allocates, and caps `memory.grow` by the memory's maximum. */
export function planMemory(
  app: App,
  declared: Limits | undefined,
  imports: readonly ResolvedImport[],
  firmware: Firmware,
): MemoryPlan {
  const quota = app.manifest.memory_quota;
  const quotaCoversAll = app.dialect === "documented" && quota > 0;
  const { initial = 0, maximum = declared ? MAX_PAGES : 0 } = declared ?? {};
  const allowance = quotaCoversAll ? Math.floor(quota / PAGE_BYTES) : MAX_PAGES;
  const growth = Math.min(maximum - initial, allowance);
  const allocates =
    declared && imports.some(({ name, binding }) => binding && ALLOCATORS.includes(name));
  const wanted = quotaCoversAll ? quota - growth * PAGE_BYTES : heapBytesFor(quota, firmware);
  const room = (MAX_PAGES - initial) * PAGE_BYTES;
  const heapBytes = allocates ? Math.min(wanted, MAX_HEAP_BYTES, room) & ~7 : 0;
  const initialPages = initial + Math.ceil(heapBytes / PAGE_BYTES);
  const maximumPages = Math.max(initialPages, Math.min(initialPages + growth, MAX_PAGES));
  return { initialPages, maximumPages, heapBytes, quota, quotaCoversAll };
}

function heapBytesFor(quota: number, firmware: Firmware): number {
  if (firmware.defects.includes("small-heap")) return DEFECTIVE_HEAP_BYTES;
  return quota === 0 ? UNLIMITED_HEAP_BYTES : Math.max(quota, PAGE_BYTES);
}
