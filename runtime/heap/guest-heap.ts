import type { Defect } from "../../capabilities/defects.ts";
import type { Allocator, Heap } from "../../host-bindings/context.ts";
import type { AfterGuestCall, GuestCall } from "../../host-bindings/guest-call.ts";
import { type GuestMemory, Trap } from "../../host-bindings/memory.ts";
import { formatBytes } from "../../support/units.ts";
import type { WarningCode } from "../../support/warnings.ts";
import { PAGE_BYTES } from "../../wasm/module.ts";
import type { MemoryPlan } from "../load/memory-plan.ts";
import type { AppMeter } from "../task/meter.ts";
import { Arena, PLAIN_BLOCKS, WAMR_BLOCKS } from "./arena.ts";
import { ShadowHeap } from "./shadow-heap.ts";

/** The most blocks that an app may hold. Each costs the host about a hundred bytes. */
export const MAX_BLOCKS = 2 ** 18;
/** `mem_alloc` wants room in the quota for its own header, though it charges only the size. */
const FIRMWARE_HEADER_BYTES = 12;
/** Stands for `argv` in the shadow heap. No real block has this address. */
const ARGUMENTS = -1;

interface Block {
  readonly size: number;
  /** What it counts for against the quota. */
  readonly charge: number;
}

/** The app's memory, as `memory.size` and `memory.grow` see it. */
export interface Pages {
  readonly count: number;
  grow(pages: number): void;
}

export interface HeapOwner {
  readonly pages: Pages;
  readonly memory: GuestMemory;
  hitsDefect(defect: Defect, detail?: string): boolean;
  /** Whether a test has asked for allocations to fail. */
  allocationFails(): boolean;
  warn(code: WarningCode, message: string, remedy?: string): void;
}

/** The allocator behind `mem_alloc` and `malloc`. Its bookkeeping is outside the guest's memory. */
export class GuestHeap implements Heap {
  private readonly blocks = new Map<number, Block>();
  private readonly arena: Arena;
  /** Dropped once it is full, since the app has been warned by then. */
  private shadow: ShadowHeap | undefined;
  private charged = 0;
  /** All that `mem_alloc` has ever given. */
  private everAllocated = 0;
  private live = 0;
  /** Pages that the heap, not the app, has added to memory. */
  private pagesTaken = 0;

  constructor(
    private readonly plan: MemoryPlan,
    private readonly meter: AppMeter,
    private readonly owner: HeapOwner,
  ) {
    this.arena = new Arena(plan.isAsOnDevice ? WAMR_BLOCKS : PLAIN_BLOCKS);
    this.arena.add(plan.heapStart, plan.heapBytes);
    if (plan.shadowBytes > 0) this.shadow = new ShadowHeap(plan.shadowBytes);
    this.measure();
  }

  allocate(size: number, allocator: Allocator, next?: AfterGuestCall): number | GuestCall {
    const isMemAlloc = allocator === "mem_alloc";
    const charged = isMemAlloc || this.plan.quotaCoversAll;
    const refused = !this.admits(charged ? size + (isMemAlloc ? FIRMWARE_HEADER_BYTES : 0) : 0);
    if (refused || (isMemAlloc && this.lacksUnreturnedQuota(size))) return next?.(0) ?? 0;
    return this.obtain(size, (address) => {
      if (address !== 0) {
        if (isMemAlloc) this.everAllocated += size;
        this.record(address, { size, charge: charged ? size : 0 });
      }
      return next?.(address) ?? address;
    });
  }

  /** WAMR takes an empty block for the `argv` of an entry that has parameters. */
  allocateArguments(next: AfterGuestCall): number | GuestCall {
    this.shadow?.place(ARGUMENTS, 0);
    if (!this.plan.isAsOnDevice) return next(0);
    return this.obtain(0, (address) => {
      if (address === 0) throw new Trap("allocate memory failed: there is no room for main's argv");
      return next(address);
    });
  }

  reallocate(address: number, size: number): number {
    const old = this.blocks.get(address);
    if (address !== 0 && !old && !this.plan.ownAllocator) return 0;
    const { quotaCoversAll } = this.plan;
    const growth = size - (old?.size ?? 0);
    const isAllowed = (old && growth <= 0) || this.admits(quotaCoversAll ? growth : 0);
    const moved = isAllowed && !this.plan.ownAllocator ? this.move(address, size) : undefined;
    if (moved === undefined) {
      // A documented quota is no limit of any device's.
      if (!quotaCoversAll) this.owner.hitsDefect("realloc-traps");
      return 0;
    }
    this.forget(address);
    this.record(moved, { size, charge: quotaCoversAll ? size : (old?.charge ?? 0) }, address);
    return moved;
  }

  free(address: number): number | GuestCall {
    const { ownAllocator } = this.plan;
    const isKnown = this.forget(address);
    this.measure();
    if (ownAllocator && address !== 0 && this.owner.memory.trySpan(address, 1)) {
      return { callee: ownAllocator.free, args: [address], finish: () => 0 };
    }
    if (isKnown) this.arena.give(address);
    this.shadow?.free(address);
    return 0;
  }

  /** Brings the meter up to date: the app may have grown its memory unseen. */
  measure(): void {
    const { meter } = this;
    meter.used = this.live + this.grownBytes();
    meter.peak = Math.max(meter.used, meter.peak);
    meter.linear = this.plan.endsAt ?? this.owner.pages.count * PAGE_BYTES;
  }

  /** Hands `next` an address or 0, from the app's own allocator if that is in use. */
  private obtain(size: number, next: AfterGuestCall): number | GuestCall {
    const { ownAllocator } = this.plan;
    if (!ownAllocator) {
      const address = this.take(size);
      if (address === undefined && this.plan.isAsOnDevice) this.overflow(this.plan.heapBytes);
      return next(address ?? 0);
    }
    const { allocate, pin } = ownAllocator;
    const inMemory = (address: number): number | GuestCall => {
      if (address !== 0) this.owner.memory.span(address, 1);
      return next(address >>> 0);
    };
    const pinned = (address: number): number | GuestCall =>
      pin ? { callee: pin, args: [address], finish: inMemory } : inMemory(address);
    return { callee: allocate, args: [size, 0], finish: pinned };
  }

  /** As in WAMR, what a block gains is zeroed. */
  private move(address: number, size: number): number | undefined {
    const { arena, owner } = this;
    const kept = address === 0 ? 0 : arena.capacityOf(address);
    const target = address !== 0 && arena.stretch(address, size) ? address : this.take(size);
    if (target === undefined) return undefined;
    const block = owner.memory.span(target, arena.capacityOf(target)).fill(0, kept);
    if (address !== 0 && target !== address) {
      block.set(owner.memory.span(address, kept));
      arena.give(address);
    }
    return target;
  }

  /** `from` is what `realloc` was given. */
  private record(address: number, block: Block, from?: number): void {
    // An app's own allocator may hand out one address twice.
    this.forget(address);
    this.blocks.set(address, block);
    this.live += block.size;
    this.charged += block.charge;
    this.measure();
    if (this.shadow?.place(address, block.size, from) !== false) return;
    this.shadow = undefined;
    if (from === undefined) this.overflow(this.plan.shadowBytes);
    else
      this.owner.hitsDefect("realloc-traps", `the heap is ${formatBytes(this.plan.shadowBytes)}`);
  }

  /** Returns whether it was a live block. */
  private forget(address: number): boolean {
    const block = this.blocks.get(address);
    if (!block) return false;
    this.blocks.delete(address);
    this.live -= block.size;
    this.charged -= block.charge;
    return true;
  }

  private overflow(heapBytes: number): void {
    this.owner.hitsDefect("small-heap", `it is ${formatBytes(heapBytes)}`);
  }

  private grownBytes(): number {
    return (this.owner.pages.count - this.plan.initialPages - this.pagesTaken) * PAGE_BYTES;
  }

  /** Whether the app may have another block, which needs that much of its quota. */
  private admits(quotaNeeded: number): boolean {
    const { owner } = this;
    if (owner.allocationFails()) return false;
    if (this.blocks.size >= MAX_BLOCKS) {
      const message = `holds ${MAX_BLOCKS} blocks, and got NULL`;
      owner.warn("too-many-blocks", message, "Free what is no longer needed.");
      return false;
    }
    const { quota, quotaCoversAll } = this.plan;
    const spent = this.charged + (quotaCoversAll ? this.grownBytes() : 0);
    if (quota === 0 || quotaNeeded === 0 || spent + quotaNeeded <= quota) return true;
    owner.warn(
      "quota-exceeded",
      `went over its memory quota of ${quota} bytes, and got NULL`,
      "Free what is no longer needed, or raise memory_quota in the manifest.",
    );
    return false;
  }

  private lacksUnreturnedQuota(size: number): boolean {
    const { quota, quotaCoversAll } = this.plan;
    const isOver = quota > 0 && this.everAllocated + size + FIRMWARE_HEADER_BYTES > quota;
    return isOver && !quotaCoversAll && this.owner.hitsDefect("free-keeps-quota");
  }

  /** Where the quota covers `memory.grow` too, the heap and the app draw on the same pages. */
  private take(size: number): number | undefined {
    for (;;) {
      const address = this.arena.take(size);
      if (address !== undefined || !this.plan.quotaCoversAll) return address;
      const pages = this.owner.pages.count;
      if (pages >= this.plan.maximumPages) return undefined;
      this.owner.pages.grow(1);
      this.pagesTaken++;
      this.arena.add(pages * PAGE_BYTES, PAGE_BYTES);
    }
  }
}
