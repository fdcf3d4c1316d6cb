import { OffsetMap } from "../rewrite/offset-map.ts";
import { CELL_BYTES, ENTRY_FRAME_BYTES } from "../wamr/survey.ts";
import {
  ENGINE_MODULE,
  MAX_FRAME_CELLS,
  METER_EXPORTS,
  MIN_FRAME_WEIGHT,
  STACK_COUNT_LIMIT,
  SUSPEND_EXPORTS,
} from "./protocol.ts";
import { StoredFrames } from "./stored-frames.ts";

/** The most frames that a guest's stack holds. Large frames fill it sooner. */
export const MAX_FRAMES = 65_536;
const MAX_STACK_WEIGHT = MAX_FRAMES * MIN_FRAME_WEIGHT;
/** About a quarter of V8's stack. A guest that goes deeper is unwound, and goes on from there. */
const NATIVE_STACK_WEIGHT = STACK_COUNT_LIMIT - 1;
/** Where the meter's count of fuel runs out. */
const FUEL_LIMIT = 2 ** 31;
/** Storing and resuming frames takes no fuel, so a run pauses after this many. A throw counts for 16. */
const MAX_FRAMES_MOVED = 4096;
const TRACED_FRAMES = 40;

export const STACK_EXHAUSTED = "call stack exhausted";
const UNCAUGHT = "uncaught exception";

const FIREFOX_OVERFLOW = "InternalError";

/** A frame in a stack trace, as V8 or a source-map library prints it. Columns count from 1. */
const WASM_FRAME = /wasm-function\[\d+\]:(0x[\da-f]+)|wasm:\/\/wasm\/[^:\s]+:\d+:(\d+)/g;

/** `waiting`: an import has called `suspend`. `spent`: the fuel has run out. `paused`: neither has. */
export type RunResult = "returned" | "waiting" | "spent" | "paused";

export class GuestTrap extends Error {
  constructor(
    cause: string,
    /** Offsets in the original module, innermost first. */
    readonly offsets: readonly number[],
  ) {
    super(cause);
  }
}

type Export = (...args: unknown[]) => unknown;

export interface GuestHooks {
  /** Waits on behalf of `memory.atomic.wait`. It is an import, so it may call `suspend`. */
  readonly atomicWait: (result: number, timeoutNanos: number) => number;
  /**
   * Called with the bytes of WAMR's stack that a function about to run needs, whenever that is more
   * than ever before. The guest is unwound, and `run` throws whatever this throws.
   */
  onDeeperStack?(bytes: number): void;
}

/** Runs a rewritten module, a bounded stretch at a time. */
export class GuestInstance {
  readonly exports: WebAssembly.Exports;
  /** What the latest call has returned. */
  result: unknown;
  private readonly stored = new StoredFrames();
  private readonly setMeter: (fuel: number, cells: number, weight: number) => void;
  private readonly readMeter: () => number;
  private readonly unwind: () => void;
  private readonly setAnswer: (value: number) => void;
  private readonly resumers: Export[] = [];
  /** For each call under way, how many stored frames lie beneath it. */
  private readonly calls: number[] = [];
  private next: (() => unknown) | undefined;
  private isWaiting = false;
  private exception: unknown;
  /** The fuel spent before the guest was last entered, and what its meter was set to then. */
  private earlierFuel = 0;
  private meterStart = 0;
  private isInside = false;
  private offsets: OffsetMap | undefined;
  /** The most of WAMR's stack that it has needed. The meter runs out just beyond. */
  private deepestCells = 0;

  constructor(
    private readonly module: WebAssembly.Module,
    imports: WebAssembly.Imports,
    private readonly hooks: GuestHooks,
  ) {
    const rethrow = (): void => {
      const { exception } = this;
      this.exception = undefined;
      if (exception) throw exception;
    };
    const engine = {
      ...imports[ENGINE_MODULE],
      ...this.stored.imports,
      rethrow,
      atomicWait: hooks.atomicWait,
    };
    this.exports = new WebAssembly.Instance(module, {
      ...imports,
      [ENGINE_MODULE]: engine,
    }).exports;
    this.setMeter = this.exported(METER_EXPORTS.set);
    this.readMeter = this.exported(METER_EXPORTS.read) as () => number;
    this.unwind = this.exported(METER_EXPORTS.unwind);
    this.setAnswer = this.exported(SUSPEND_EXPORTS.answer);
  }

  /** All the fuel spent so far. Inside an import it counts up to that call. */
  get fuel(): number {
    if (!this.isInside) return this.earlierFuel;
    return this.earlierFuel + ((this.readMeter() - this.meterStart) | 0);
  }

  /**
   * The instructions executed. After a trap it leaves out those since the last call, loop turn or
   * bulk instruction.
   */
  get instructions(): number {
    return this.fuel - Number(this.exported(METER_EXPORTS.surcharge)());
  }

  /** Makes the next `run` start this export. A guest that is waiting resumes once that has returned. */
  call(name: string, args: readonly unknown[]): void {
    const exported = this.exported(name);
    this.calls.push(this.stored.count);
    this.next = () => exported(...args);
  }

  /**
   * Call from an import. The guest unwinds when the import returns, and the import's result is
   * ignored.
   */
  suspend(): void {
    this.isWaiting = true;
    this.unwind();
  }

  /** Sets the result of the import that the guest waits in. */
  answer(value: number): void {
    this.result = value;
    this.setAnswer(value);
  }

  /** Runs until the first site at which `fuel` has been spent, or less far. Throws `GuestTrap`. */
  run(fuel: number): RunResult {
    const { stored } = this;
    const limit = this.fuel + fuel;
    const base = this.calls.at(-1) ?? 0;
    this.isWaiting = false;
    for (let moved = 0; this.next || stored.count > base; ) {
      if (moved >= MAX_FRAMES_MOVED) return "paused";
      this.enter(limit);
      const unwound = stored.collect();
      moved += unwound + (this.exception ? 16 : 1);
      if (stored.weight > MAX_STACK_WEIGHT) throw new GuestTrap(STACK_EXHAUSTED, this.stack());
      if (unwound > 0) this.noteDepth();
      if (this.isWaiting) return "waiting";
      if (unwound > 0 && this.fuel >= limit) return "spent";
    }
    this.calls.pop();
    if (this.exception) throw new GuestTrap(UNCAUGHT, []);
    return "returned";
  }

  /** Returns the offsets in the original module of the guest's frames, innermost first. */
  stack(trap?: Error): number[] {
    return this.laterStack(trap)();
  }

  /** As `stack`, but what costs most is put off until the result is called, if it ever is. */
  laterStack(here?: Error): () => number[] {
    const sites = this.stored.sites(TRACED_FRAMES);
    return () => {
      const { map } = this;
      const native = [...(here?.stack ?? "").matchAll(WASM_FRAME)].flatMap(
        ([, offset, column]) =>
          map.ofInstruction(offset ? Number(offset) : Number(column) - 1) ?? [],
      );
      return [...native, ...sites.map((site) => map.ofSite(site))].slice(0, TRACED_FRAMES);
    };
  }

  /** As `stack`, for a suspended guest, and as far as `most` frames. */
  storedStack(most: number): number[] {
    return this.stored.sites(most).map((site) => this.map.ofSite(site));
  }

  /** Whether it is suspended at a site that it would not have without an analysis. */
  get isAtCheckpoint(): boolean {
    return this.stored.sites(1).some((site) => this.map.isCheckpoint(site));
  }

  private get map(): OffsetMap {
    this.offsets ??= new OffsetMap(this.module);
    return this.offsets;
  }

  /** The locals of a suspended guest's frames, among other words. */
  get storedWords(): Int32Array {
    return this.stored.words;
  }

  private noteDepth(): void {
    const cells = this.stored.cells + this.stored.headroom;
    if (cells <= this.deepestCells) return;
    this.deepestCells = cells;
    this.hooks.onDeeperStack?.(ENTRY_FRAME_BYTES + cells * CELL_BYTES);
  }

  /** Starts the call that is next, or else resumes the innermost frame. */
  private enter(fuelLimit: number): void {
    const { next, stored, fuel } = this;
    const room = Math.min(NATIVE_STACK_WEIGHT, MAX_STACK_WEIGHT - stored.weight);
    const cells = Math.min(MAX_FRAME_CELLS, this.deepestCells - stored.cells);
    this.isInside = true;
    this.meterStart = (FUEL_LIMIT - Math.max(fuelLimit - fuel, 0)) | 0;
    this.setMeter(this.meterStart, STACK_COUNT_LIMIT - 1 - cells, STACK_COUNT_LIMIT - 1 - room);
    this.next = undefined;
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = TRACED_FRAMES;
    try {
      this.result = next ? next() : this.resume();
    } catch (error) {
      if (!isGuestException(error)) throw this.trapFor(error);
      this.exception = error;
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
      this.earlierFuel = this.fuel;
      this.isInside = false;
    }
  }

  private resume(): unknown {
    this.stored.take();
    const { copy, resumer } = this.stored;
    this.resumers[resumer] ??= this.exported(`${SUSPEND_EXPORTS.resume}${resumer}`);
    return this.resumers[resumer](copy);
  }

  /** Imports must not throw, so any error is the engine's verdict on the guest. */
  private trapFor(error: unknown): GuestTrap {
    if (!(error instanceof Error)) return new GuestTrap(UNCAUGHT, []);
    // One frame alone can be larger than the native stack.
    const isOverflow = error instanceof RangeError || error.name === FIREFOX_OVERFLOW;
    const cause = isOverflow ? STACK_EXHAUSTED : error.message;
    return new GuestTrap(cause, this.stack(error));
  }

  private exported(name: string): Export {
    return this.exports[name] as Export;
  }
}

function isGuestException(error: unknown): boolean {
  return error instanceof Reflect.get(WebAssembly, "Exception");
}
