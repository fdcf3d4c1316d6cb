import type { Defect } from "../../capabilities/firmware.ts";
import type { Allocator, Heap } from "../../host-bindings/context.ts";
import type { WarningCode } from "../../support/warnings.ts";
import { PAGE_BYTES } from "../../wasm/module.ts";
import type { MemoryPlan } from "../load/memory-plan.ts";
import { FreeSpace } from "./free-space.ts";
import type { AppMeter } from "./meter.ts";

const ALIGNMENT = 8;
/** The most blocks that an app may hold. Each costs the host about a hundred bytes. */
const MAX_BLOCKS = 2 ** 18;
/** `mem_alloc` wants room in the quota for its own header, though it charges only the size. */
const FIRMWARE_HEADER_BYTES = 12;

interface Block {
  readonly size: number;
  readonly charged: boolean;
}

export interface HeapOwner {
  hitsDefect(defect: Defect): boolean;
  /** Whether a test has asked for allocations to fail. */
  allocationFails(): boolean;
  warn(code: WarningCode, message: string, remedy?: string): void;
}

function aligned(size: number): number {
  return Math.ceil(size / ALIGNMENT) * ALIGNMENT;
}

/** The allocator behind `mem_alloc` and `malloc`. Its bookkeeping is outside the guest's memory. */
export class GuestHeap implements Heap {
  private readonly blocks = new Map<number, Block>();
  private readonly space = new FreeSpace();
  private charged = 0;
  private live = 0;
  /** Pages that the heap, not the app, has added to memory. */
  private pagesTaken = 0;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly plan: MemoryPlan,
    private readonly meter: AppMeter,
    private readonly owner: HeapOwner,
  ) {
    // The heap is at the very end of memory, so that running off it traps.
    const { heapBytes, initialPages } = plan;
    if (heapBytes > 0) this.space.add(initialPages * PAGE_BYTES - heapBytes, heapBytes);
    this.measure();
  }

  allocate(size: number, allocator: Allocator): number {
    if (size <= 0 || this.owner.allocationFails()) return 0;
    if (this.blocks.size >= MAX_BLOCKS) {
      this.owner.warn(
        "too-many-blocks",
        `holds ${MAX_BLOCKS} blocks, and got NULL`,
        "Free what is no longer needed.",
      );
      return 0;
    }
    const charged = allocator === "mem_alloc" || this.plan.quotaCoversAll;
    const header = allocator === "mem_alloc" ? FIRMWARE_HEADER_BYTES : 0;
    if (charged && !this.withinQuota(size + header)) return 0;
    const address = this.space.take(aligned(size)) ?? this.extend(aligned(size));
    if (address === undefined) {
      this.owner.hitsDefect("small-heap");
      return 0;
    }
    this.blocks.set(address, { size, charged });
    this.live += size;
    if (charged) this.charged += size;
    this.measure();
    return address;
  }

  free(address: number): void {
    const block = this.blocks.get(address);
    if (!block) return;
    this.blocks.delete(address);
    this.space.add(address, aligned(block.size));
    this.live -= block.size;
    if (block.charged && !this.owner.hitsDefect("free-keeps-quota")) this.charged -= block.size;
    this.measure();
  }

  sizeOf(address: number): number | undefined {
    return this.blocks.get(address)?.size;
  }

  /** Brings the meter up to date: the app may have grown its memory unseen. */
  measure(): void {
    const { meter } = this;
    meter.used = this.live + this.grownBytes();
    meter.peak = Math.max(meter.used, meter.peak);
    meter.linear = this.memory.buffer.byteLength;
  }

  private grownBytes(): number {
    return this.memory.buffer.byteLength - (this.plan.initialPages + this.pagesTaken) * PAGE_BYTES;
  }

  private withinQuota(size: number): boolean {
    const { quota, quotaCoversAll } = this.plan;
    const spent = this.charged + (quotaCoversAll ? this.grownBytes() : 0);
    if (quota === 0 || spent + size <= quota) return true;
    this.owner.warn(
      "quota-exceeded",
      `went over its memory quota of ${quota} bytes, and got NULL`,
      "Free what is no longer needed, or raise memory_quota in the manifest.",
    );
    return false;
  }

  /**
   * Grows the heap. Where the quota covers `memory.grow` too, the heap and the app draw on the same
   * pages.
   */
  private extend(size: number): number | undefined {
    const pagesNow = this.memory.buffer.byteLength / PAGE_BYTES;
    if (!this.plan.quotaCoversAll || pagesNow >= this.plan.maximumPages) return undefined;
    this.memory.grow(1);
    this.pagesTaken++;
    this.space.add(pagesNow * PAGE_BYTES, PAGE_BYTES);
    return this.space.take(size) ?? this.extend(size);
  }
}
