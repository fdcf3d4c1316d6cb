import { viewOf } from "../support/bytes.ts";
import { functionPositionAt, type Module } from "../wasm/module.ts";
import type { DebugImports } from "../wasm/passes/debug.ts";
import { offsetAfter } from "../wasm/stop-places.ts";

/** Runaway recursion has 65,536 frames, and LLDB reads each one that it is told of. */
const MAX_FRAMES_SHOWN = 1024;

/** Past this many locals in all frames together, further ones are not kept. */
const MAX_LOCALS = 2 ** 20;

interface Local {
  /** The call that set it. Forgetting a frame's locals on each entry would cost more than the call. */
  call: number;
  low: number;
  /** Undefined for a local of 32 bits. */
  high: number | undefined;
}

interface Frame {
  /** Counts the guest's calls. */
  call: number;
  /** Where the function's body starts. */
  start: number;
  /** The latest instruction that it is known to have reached. */
  offset: number;
  readonly locals: Map<number, Local>;
}

/** The host's copy of a guest's stack. It outlasts a trap, and the app's end. */
export class CallStack {
  /** Outermost first. Those past `top` are kept for reuse. */
  private readonly frames: Frame[] = [];
  private top = -1;
  private calls = 0;
  private localCount = 0;

  readonly imports: Omit<DebugImports, "reach"> = {
    enter: (start) => this.enter(start),
    leave: (depth) => {
      this.top = depth - 1;
    },
    call: (depth, offset) => this.moveTo(depth, offset),
    set32: (depth, index, bits) => this.keep(depth, index, bits, undefined),
    set64: (depth, index, low, high) => this.keep(depth, index, low, high),
  };

  constructor(
    private readonly module: Module,
    private readonly wasm: Uint8Array,
  ) {}

  get isEmpty(): boolean {
    return this.top < 0;
  }

  /** Frames above `depth` are dropped, since an exception leaves them without saying so. */
  moveTo(depth: number, offset: number): void {
    this.top = depth;
    (this.frames[depth] as Frame).offset = offset;
  }

  /** As `moveTo`, for the offset at which the engine says that the guest has stopped. */
  settleAt(offset: number | undefined): void {
    const start = this.module.functions[functionPositionAt(this.module, offset ?? 0)]?.offset;
    // At a function's very start it has yet to be entered.
    if (offset === undefined || offset === start) return;
    const depth = this.frames.findLastIndex((each, at) => at <= this.top && each.start === start);
    if (depth >= 0) this.moveTo(depth, offset);
  }

  /** Returns the present instruction's offset, then the offsets that the callers will return to. */
  offsets(): number[] {
    return this.frames
      .slice(Math.max(0, this.top + 1 - MAX_FRAMES_SHOWN), this.top + 1)
      .reverse()
      .map(({ offset }, level) => (level === 0 ? offset : offsetAfter(this.wasm, offset)));
  }

  /** Returns a local's bytes, or undefined if it has not been set. Level 0 is the innermost frame. */
  local(level: number, index: number): Uint8Array | undefined {
    const frame = this.frames[this.top - level];
    const local = frame?.locals.get(index);
    if (!local || local.call !== frame?.call) return undefined;
    const bytes = new Uint8Array(local.high === undefined ? 4 : 8);
    viewOf(bytes).setInt32(0, local.low, true);
    if (local.high !== undefined) viewOf(bytes).setInt32(4, local.high, true);
    return bytes;
  }

  private enter(start: number): number {
    if (++this.top === this.frames.length) {
      this.frames.push({ call: 0, start, offset: start, locals: new Map() });
    }
    const frame = this.frames[this.top] as Frame;
    frame.call = ++this.calls;
    frame.start = frame.offset = start;
    return this.top;
  }

  private keep(depth: number, index: number, low: number, high: number | undefined): void {
    const { call, locals } = this.frames[depth] as Frame;
    const local = locals.get(index);
    if (local) {
      local.call = call;
      local.low = low;
      local.high = high;
    } else if (this.localCount++ < MAX_LOCALS) locals.set(index, { call, low, high });
  }
}
