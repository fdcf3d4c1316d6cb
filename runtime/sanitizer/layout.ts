/**
 * A sanitized app's memory: all that the app could grow to, then the blocks with their red zones, then the
 * shadow of both. Pages that are never touched cost nothing.
 */
import { type CLayout, RED_ZONE_BYTES } from "../../wasm/c-layout.ts";
import { PAGE_BYTES } from "../../wasm/module.ts";
import { MAX_BLOCKS } from "../heap/guest-heap.ts";
import type { Target } from "../instrument.ts";

/** On each side of a block. An access further out than twice this may land in another. */
export const BLOCK_MARGIN = 64;
/** A freed block is not reused until this much has been freed after it. */
export const QUARANTINE_BYTES = 2 ** 20;
const SMALLEST_BLOCK = 8;

/** In bytes. */
export interface SanitizedLayout extends Partial<CLayout> {
  readonly blocksStart: number;
  readonly shadowBase: number;
  readonly stackWatermark?: number;
}

export function layOut({ memory }: Target, c: CLayout | undefined): SanitizedLayout {
  const pages = memory.canGrow ? memory.maximumPages : memory.initialPages;
  const heapBytes = memory.quotaCoversAll
    ? Math.max(memory.heapBytes, memory.quota)
    : memory.heapBytes;
  const margins = Math.min(MAX_BLOCKS, heapBytes / SMALLEST_BLOCK) * 2 * BLOCK_MARGIN;
  // Twice the heap, since blocks lie in another order here and may leave other gaps.
  const room = heapBytes === 0 ? 0 : 2 * heapBytes + margins + QUARANTINE_BYTES;
  // A spare page, so that an access just past the app's memory is not taken for one near a block.
  const blocksStart = (pages + 1) * PAGE_BYTES;
  return {
    ...c,
    blocksStart,
    shadowBase: blocksStart + Math.ceil(room / PAGE_BYTES) * PAGE_BYTES,
    stackWatermark: c?.stack && Math.max(c.stack.limit, c.nullEnd + RED_ZONE_BYTES),
  };
}
