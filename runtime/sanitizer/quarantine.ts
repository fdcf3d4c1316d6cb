import { Arena, PLAIN_BLOCKS } from "../heap/arena.ts";
import type { HeapBlock } from "../heap/memory-fault.ts";
import { BLOCK_MARGIN, QUARANTINE_BYTES, type SanitizedLayout } from "./layout.ts";

const roomFor = (size: number): number => size + 2 * BLOCK_MARGIN;

/** Places blocks between red zones, and keeps freed ones out of use for a while. */
export class Quarantine {
  private readonly arena = new Arena(PLAIN_BLOCKS);
  /** Oldest first, from `oldest` on. */
  private held: HeapBlock[] = [];
  private oldest = 0;
  private heldBytes = 0;

  constructor({ blocksStart, shadowBase }: SanitizedLayout) {
    this.arena.add(blocksStart, shadowBase - blocksStart);
  }

  /** Returns undefined if there is no room, even with nothing held back. */
  take(size: number): number | undefined {
    for (;;) {
      const start = this.arena.take(roomFor(size));
      if (start !== undefined) return start + BLOCK_MARGIN;
      if (this.heldBytes === 0) return undefined;
      this.releaseOldest();
    }
  }

  hold(block: HeapBlock): void {
    // The newest stays even if it is larger than the whole quarantine.
    while (this.heldBytes > QUARANTINE_BYTES) this.releaseOldest();
    this.held.push(block);
    this.heldBytes += roomFor(block.size);
  }

  private releaseOldest(): void {
    const { address, size } = this.held[this.oldest++] as HeapBlock;
    this.arena.give(address - BLOCK_MARGIN);
    this.heldBytes -= roomFor(size);
    if (2 * this.oldest < this.held.length) return;
    this.held = this.held.slice(this.oldest);
    this.oldest = 0;
  }
}
