import type { GuestMemory } from "../../host-bindings/memory.ts";
import type { Warn } from "../../support/warnings.ts";
import type { StackFrame } from "../events.ts";
import type { MemoryPlan } from "../load/memory-plan.ts";
import type { HeapPolicy } from "./checked-heap.ts";
import {
  type FaultKind,
  type HeapBlock,
  MEMORY_FAULTS,
  type MemoryFault,
  TWO_ALLOCATORS,
} from "./memory-fault.ts";

/** Finding a fault's line takes some 50 µs, so an app that repeats one is not looked at for ever. */
const MAX_LOOKS_PER_KIND = 1000;

export interface WarnedApp {
  readonly memory: GuestMemory;
  readonly warn: Warn;
  currentFrame(): StackFrame | undefined;
}

/** Leaves blocks where the allocator puts them, and warns once of each fault at each call. */
export class WarningPolicy implements HeapPolicy {
  readonly start: number;
  readonly margin = 0;
  private readonly looks = new Map<FaultKind, number>();
  /** No block has ever reached beyond this. */
  private highWater: number;
  private allocations = 0;

  constructor(
    private readonly app: WarnedApp,
    private readonly plan: MemoryPlan,
    /** The faults that the user has been warned of, in any run of the app. */
    private readonly reported: Set<string>,
  ) {
    this.start = this.highWater = plan.heapStart;
  }

  place(placed: number, size: number): HeapBlock {
    // Looking takes time in proportion to the heap, so it is done ever less often.
    if (Number.isInteger(Math.log2(++this.allocations))) this.lookForOtherAllocator();
    this.highWater = Math.max(this.highWater, placed + size);
    return { address: placed, size, placed, isFreed: false };
  }

  release(): void {}

  report({ kind, what }: MemoryFault): void {
    const looks = this.looks.get(kind) ?? 0;
    if (looks >= MAX_LOOKS_PER_KIND) return;
    this.looks.set(kind, looks + 1);
    const frame = kind === "two-allocators" ? undefined : this.app.currentFrame();
    const key = `${kind} ${frame?.offset}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const place = frame?.source ? `, at ${frame.source}` : frame ? `, in ${frame.name}` : "";
    const code = kind === "two-allocators" ? kind : "heap-misuse";
    this.app.warn(
      code,
      `${kind}: ${what}${place}`,
      `${MEMORY_FAULTS[kind]} --sanitize stops there, and says more.`,
    );
  }

  /** Memory starts as zeros, so whatever is in the part of the heap that was never handed out is the app's doing. */
  lookForOtherAllocator(): void {
    const { heapStart, heapBytes, mayShareHeap } = this.plan;
    const end = heapStart + heapBytes;
    if (!mayShareHeap || this.allocations === 0 || this.highWater >= end) return;
    if (!this.app.memory.span(this.highWater, end - this.highWater).some(Boolean)) return;
    this.report(TWO_ALLOCATORS);
  }
}
