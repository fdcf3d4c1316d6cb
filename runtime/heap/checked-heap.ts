import type { Allocator, Heap } from "../../host-bindings/context.ts";
import type { AfterGuestCall, GuestCall } from "../../host-bindings/guest-call.ts";
import type { GuestMemory, MemoryGuard } from "../../host-bindings/memory.ts";
import { counted } from "../../support/text.ts";
import { BlockIndex } from "./block-index.ts";
import { faultNear, type HeapBlock, hexAddress, type MemoryFault } from "./memory-fault.ts";

/** Where an app's blocks lie, and what becomes of a fault. The sanitizer has its own. */
export interface HeapPolicy {
  /** No block lies below this. */
  readonly start: number;
  /** The bytes on each side of a block that belong to no other. */
  readonly margin: number;
  /** Returns the block for what the allocator has put at `placed`. */
  place(placed: number, size: number): HeapBlock;
  release(block: HeapBlock): void;
  /** Warns, or throws a `Trap`. */
  report(fault: MemoryFault): void;
}

/** Holds an app's frees, and the ranges that it passes to host functions, against its blocks. */
export class CheckedHeap implements Heap, MemoryGuard {
  readonly blocks: BlockIndex;
  readonly from: number;

  constructor(
    private readonly heap: Heap,
    private readonly memory: GuestMemory,
    private readonly policy: HeapPolicy,
    /** Returns the name of the host function that is running. */
    private readonly caller: () => string,
  ) {
    this.from = policy.start;
    this.blocks = new BlockIndex(policy.start);
  }

  allocate(size: number, allocator: Allocator, next?: AfterGuestCall): number | GuestCall {
    return this.heap.allocate(size, allocator, (placed) => {
      const address = placed && this.add(placed, size);
      return next?.(address) ?? address;
    });
  }

  reallocate(address: number, size: number): number {
    const old = address === 0 ? undefined : this.liveAt(address);
    if (address !== 0 && !old) return 0;
    const placed = this.heap.reallocate(old?.placed ?? 0, size);
    if (placed === 0) return 0;
    if (old) old.isFreed = true;
    const moved = this.add(placed, size);
    // The allocator has copied the contents, unless they are elsewhere.
    if (moved !== placed) {
      const kept = this.memory.span(address, Math.min(size, old?.size ?? 0));
      this.memory.span(moved, size).fill(0, kept.length).set(kept);
    }
    if (old) this.policy.release(old);
    return moved;
  }

  free(address: number): number | GuestCall {
    const block = address === 0 ? undefined : this.liveAt(address);
    if (!block) return 0;
    block.isFreed = true;
    this.policy.release(block);
    return this.heap.free(block.placed);
  }

  check(start: number, length: number): void {
    const block = this.blocks.around(start);
    if (!block || (!block.isFreed && start + length <= block.address + block.size)) return;
    this.policy.report(faultNear(block, `${this.caller()}'s access`, start, length));
  }

  private add(placed: number, size: number): number {
    const block = this.policy.place(placed, size);
    this.blocks.add(block, this.policy.margin);
    return block.address;
  }

  /** Reports a fault unless a live block starts there. */
  private liveAt(address: number): HeapBlock | undefined {
    const block = this.blocks.around(address);
    if (block?.address === address && !block.isFreed) return block;
    const call = `${this.caller()}(${hexAddress(address)})`;
    const named = `block of ${counted(block?.size ?? 0, "byte")}`;
    const into = block ? address - block.address : -1;
    if (into === 0)
      this.policy.report({
        kind: "double-free",
        what: `${call} is given a ${named} that is already freed`,
        block,
      });
    else if (block && into > 0 && into <= block.size) {
      this.policy.report({
        kind: "bad-free",
        what: `${call} is given a pointer ${counted(into, "byte")} into a ${named}`,
        block,
      });
    } else
      this.policy.report({
        kind: "bad-free",
        what: `${call} is given a pointer that no allocation returned`,
      });
    return undefined;
  }
}
