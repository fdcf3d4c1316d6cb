import type { ExitReason } from "../../host-bindings/context.ts";
import { type GuestMemory, Trap } from "../../host-bindings/memory.ts";
import { counted } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { RED_ZONE_BYTES } from "../../wasm/c-layout.ts";
import { memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import { type SanitizerImports, SHOW_GLOBALS } from "../../wasm/passes/sanitize.ts";
import type { AppExit } from "../events.ts";
import type { CheckedHeap, HeapPolicy } from "../heap/checked-heap.ts";
import {
  faultNear,
  type HeapBlock,
  hexAddress,
  type MemoryFault,
  type Moment,
  TWO_ALLOCATORS,
} from "../heap/memory-fault.ts";
import type { MemoryProbe, Probe, ProbedRun, Target } from "../instrument.ts";
import type { FunctionImport } from "../load/link.ts";
import { trapFor } from "./findings.ts";
import { BLOCK_MARGIN, type SanitizedLayout } from "./layout.ts";
import { describeLeak, leaksOf, unreachableBlocks } from "./leaks.ts";
import type { MemoryPool } from "./memory-pool.ts";
import { Quarantine } from "./quarantine.ts";
import { Shadow } from "./shadow.ts";
import { faultOfHandler, isHandler } from "./undefined-behaviour.ts";

const MAX_LEAK_WARNINGS = 10;

/**
 * Checks one run of one app. The ordinary heap still decides whether each allocation succeeds, so red zones
 * and the quarantine cost the app nothing. Only the block's address is the sanitizer's.
 */
export class SanitizerProbe implements Probe {
  trap: Trap | undefined;
  readonly memory: MemoryProbe;
  private readonly shadow: Shadow;
  private readonly quarantine: Quarantine;
  private view!: GuestMemory;
  private heap: CheckedHeap | undefined;
  private nullEnd: number;
  /** The app's own memory ends here. */
  private size: number;
  /** No block has reached past this. */
  private blocksEnd = 0;
  private hasEndedWell = false;
  private hasAllocated = false;
  private readonly globals: number[] = [];

  readonly imports: SanitizerImports = {
    checkRange: (address, length, isWrite) =>
      this.stopAt(this.faultIn(isWrite ? "a write" : "a read", address >>> 0, length >>> 0)),
    checkStack: (pointer) => this.stopAt(this.lowerStack(pointer)),
    memorySize: () => this.memory.pages.count,
    memoryGrow: (pages) => {
      const { count } = this.memory.pages;
      if (count + (pages >>> 0) > this.target.memory.maximumPages) return -1;
      this.grow(pages);
      return count;
    },
    showGlobal: (value) => void this.globals.push(value),
  };

  constructor(
    private readonly run: ProbedRun,
    private readonly target: Target,
    private readonly layout: SanitizedLayout,
    pool?: MemoryPool,
  ) {
    const total = (2 * layout.shadowBase) / PAGE_BYTES;
    const { shared } = memoriesOf(target.core.module)[0] ?? {};
    const linear =
      pool && !shared
        ? pool.lend(total, () => this.written())
        : new WebAssembly.Memory({ initial: total, maximum: total, shared });
    this.shadow = new Shadow(linear, layout);
    this.quarantine = new Quarantine(layout);
    this.nullEnd = layout.nullEnd ?? 0;
    this.size = target.memory.endsAt ?? target.memory.initialPages * PAGE_BYTES;
    this.shadow.allow(this.nullEnd, this.size);
    const size = (): number => this.size;
    const pages = {
      get count() {
        return Math.ceil(size() / PAGE_BYTES);
      },
      // Pages that the heap adds stay forbidden, since its blocks lie elsewhere.
      grow: (count: number) => {
        this.size += count * PAGE_BYTES;
      },
    };
    this.memory = {
      linear,
      pages,
      reach: layout.shadowBase,
      policy: this.policy(),
      watch: (view, heap) => this.watch(view, heap),
    };
  }

  standIn(imported: FunctionImport): ((...args: number[]) => void) | undefined {
    if (!isHandler(imported)) return undefined;
    return (...args) =>
      this.run.fail(trapFor(faultOfHandler(imported.name, args, this.view), this.target));
  }

  end(ending: ExitReason): Pick<AppExit, "leaks"> | undefined {
    const { guest } = this.run;
    this.hasEndedWell = ending !== "trapped";
    if (ending === "trapped" || !guest || !this.heap) return undefined;
    (guest.exports[SHOW_GLOBALS] as () => void)();
    const { buffer } = this.memory.linear;
    const lost = unreachableBlocks(this.heap.blocks, buffer, [
      this.globals,
      guest.storedWords,
      ...this.liveMemory(),
    ]);
    const leaks = leaksOf(lost, this.target);
    const remedy = "Free each block before the last pointer to it is lost.";
    for (const leak of leaks.slice(0, MAX_LEAK_WARNINGS))
      this.run.warn("memory-leak", describeLeak(leak), remedy);
    const rest = leaks.length - MAX_LEAK_WARNINGS;
    if (rest > 0)
      this.run.warn(
        "memory-leak",
        `leaked in ${counted(rest, "more place")}`,
        "--report lists them all.",
      );
    return { leaks };
  }

  private watch(view: GuestMemory, heap: CheckedHeap | undefined): void {
    [this.view, this.heap] = [view, heap];
    const check = (start: number, length: number): void => {
      const fault = this.faultIn(`${this.run.lastCall}'s access`, start, length);
      if (fault) throw trapFor(fault, this.target);
    };
    view.guard = { from: 0, check };
  }

  private policy(): HeapPolicy {
    return {
      start: this.layout.blocksStart,
      margin: BLOCK_MARGIN,
      place: (placed, size) => this.place(placed, size),
      release: (block) => {
        block.freedAt = this.now();
        this.shadow.forbid(block.address, block.address + block.size);
        this.quarantine.hold(block);
      },
      report: (fault) => {
        throw trapFor(fault, this.target);
      },
    };
  }

  private place(placed: number, size: number): HeapBlock {
    if (!this.hasAllocated) this.claimHeap();
    const address = this.quarantine.take(size);
    if (address === undefined) {
      throw new Trap(
        "the sanitizer has no room left for the app's blocks",
        "Run it without the sanitizer, and please report this.",
      );
    }
    this.shadow.allow(address, address + size);
    this.blocksEnd = Math.max(this.blocksEnd, address + size);
    return { address, size, placed, isFreed: false, allocatedAt: this.now() };
  }

  /** Until the host first allocates, an allocator of the app's own can use that memory without harm. */
  private claimHeap(): void {
    const { heapStart, heapBytes, mayShareHeap } = this.target.memory;
    this.hasAllocated = true;
    if (mayShareHeap && this.view.span(heapStart, heapBytes).some(Boolean))
      throw trapFor(TWO_ALLOCATORS, this.target);
    this.shadow.forbid(heapStart, heapStart + heapBytes);
  }

  private grow(pages: number): void {
    this.shadow.allow(this.size, this.size + pages * PAGE_BYTES);
    this.memory.pages.grow(pages);
  }

  /** All that was ever allowed, and its shadow. A host function may write elsewhere before it traps. */
  private written(): [start: number, end: number][] | undefined {
    if (!this.hasEndedWell) return undefined;
    const { blocksStart, shadowBase } = this.layout;
    return [0, shadowBase].flatMap((base): [number, number][] => [
      [base, base + this.size],
      [base + blocksStart, base + this.blocksEnd + BLOCK_MARGIN],
    ]);
  }

  private now(): Moment {
    return {
      micros: this.run.clock.micros,
      stack: this.run.guest?.laterStack(new Error()) ?? (() => []),
    };
  }

  /** Returns what a pass's check expects: zero to go on. */
  private stopAt(fault: MemoryFault | undefined): number {
    if (fault) this.trap = trapFor(fault, this.target);
    return Number(fault !== undefined);
  }

  private faultIn(access: string, start: number, length: number): MemoryFault | undefined {
    const bad = this.shadow.firstForbidden(start, length);
    if (bad === undefined) return undefined;
    const block = this.heap?.blocks.around(bad);
    if (block) return faultNear(block, access, start, length);
    const subject = `${access} of ${counted(length, "byte")} at ${hexAddress(start)}`;
    if (bad < this.nullEnd)
      return { kind: "null-dereference", what: `${subject} goes through NULL` };
    if (bad < this.size && this.target.memory.mayShareHeap) return TWO_ALLOCATORS;
    const where =
      bad < this.size
        ? "the heap, and in no block"
        : `no block, and beyond the app's ${formatBytes(this.size)} of memory`;
    return { kind: "wild-access", what: `${subject} is in ${where}` };
  }

  /** A stack that comes first may rightly grow into the addresses that stood for NULL. */
  private lowerStack(pointer: number): MemoryFault | undefined {
    const { top = 0, limit = 0, isLimitExact } = this.layout.stack ?? {};
    if (pointer < limit) {
      return {
        kind: "stack-overflow",
        what: `the C stack would take ${counted(top - pointer, "byte")}, and has ${isLimitExact ? "" : "at most "}${top - limit}`,
      };
    }
    const nullEnd = Math.max(0, Math.min(this.nullEnd, pointer - RED_ZONE_BYTES));
    this.shadow.allow(nullEnd, this.nullEnd);
    this.nullEnd = nullEnd;
    return undefined;
  }

  /** The app's own memory, less the part of the C stack that its returns have given up. */
  private liveMemory(): Uint32Array[] {
    const words = new Uint32Array(this.memory.linear.buffer, 0, this.size >>> 2);
    const { stack } = this.layout;
    const [pointer = 0] = this.globals;
    // Where the stack follows the data, variables that start at zero lie unseen between them.
    if (!stack?.isLimitExact || pointer < stack.limit || pointer > stack.top) return [words];
    const inUse = pointer - (this.run.guest?.storedWords.length ? RED_ZONE_BYTES : 0);
    return [words.subarray(0, stack.limit >>> 2), words.subarray(Math.max(inUse, 0) >>> 2)];
  }
}
