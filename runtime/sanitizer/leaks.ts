import { counted } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import type { Leak } from "../events.ts";
import { describeFrame, formatTime } from "../explain.ts";
import type { BlockIndex } from "../heap/block-index.ts";
import type { HeapBlock } from "../heap/memory-fault.ts";
import type { Target } from "../instrument.ts";
import { eventAt } from "./findings.ts";

const WORD_BYTES = 4;
/** Reading a block's stack takes some 50 µs. The blocks past this many are counted together. */
const MAX_BLOCKS_TRACED = 10_000;
const FRAMES_SHOWN = 3;

/** Returns the live blocks that no chain of pointers leads to. Any aligned word that points into one counts. */
export function unreachableBlocks(
  blocks: BlockIndex,
  memory: ArrayBufferLike,
  roots: readonly ArrayLike<number>[],
): HeapBlock[] {
  const unreached = new Set(blocks.live());
  const queue = [...roots];
  for (let words = queue.pop(); words && unreached.size > 0; words = queue.pop()) {
    for (let at = 0; at < words.length && unreached.size > 0; at++) {
      const word = (words[at] as number) >>> 0;
      // Most of an app's memory is a heap of zeros.
      const block = word === 0 ? undefined : blocks.around(word);
      // A pointer just past the end is a valid one in C.
      if (!block || word < block.address || word > block.address + block.size) continue;
      if (unreached.delete(block))
        queue.push(new Uint32Array(memory, block.address, Math.floor(block.size / WORD_BYTES)));
    }
  }
  return [...unreached];
}

/** Groups blocks by the stack that allocated them, the most bytes first. */
export function leaksOf(lost: readonly HeapBlock[], target: Target): Leak[] {
  const leaks = new Map<string, Leak>();
  const oldestFirst = lost.toSorted(
    (a, b) => (a.allocatedAt?.micros ?? 0) - (b.allocatedAt?.micros ?? 0),
  );
  for (const [index, { size, allocatedAt }] of oldestFirst.entries()) {
    const offsets = (index < MAX_BLOCKS_TRACED && allocatedAt?.stack()) || [];
    const {
      blocks = 0,
      bytes = 0,
      allocated = eventAt({ micros: allocatedAt?.micros ?? 0, stack: () => offsets }, target),
    } = leaks.get(`${offsets}`) ?? {};
    leaks.set(`${offsets}`, { blocks: blocks + 1, bytes: bytes + size, allocated });
  }
  return [...leaks.values()].sort((a, b) => b.bytes - a.bytes);
}

export function describeLeak({ blocks, bytes, allocated: { micros, stack } }: Leak): string {
  const place =
    stack.slice(0, FRAMES_SHOWN).map(describeFrame).join(", called by ") ||
    "places that were not traced";
  return `leaked ${formatBytes(bytes)} in ${counted(blocks, "block")}, allocated ${blocks > 1 ? "from" : "at"} ${formatTime(micros)} in ${place}`;
}
