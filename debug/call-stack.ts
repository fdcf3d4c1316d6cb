import { viewOf } from "../support/bytes.ts";
import { functionPositionAt, type Module } from "../wasm/module.ts";
import type { DebugImports } from "../wasm/passes/debug.ts";
import { offsetAfter } from "../wasm/stop-places.ts";

/** Runaway recursion has 65,536 frames, and LLDB reads each one that it is told of. */
const MAX_FRAMES_SHOWN = 1024;

interface Frame {
  /** Where the function's body starts. */
  start: number;
  /** The latest instruction that it is known to have reached. */
  offset: number;
  /** The bits of each local, as one word or two. */
  readonly locals: Map<number, number | readonly [low: number, high: number]>;
}

/** The host's copy of a guest's stack. It outlasts a trap, and the app's end. */
export class CallStack {
  /** Outermost first. Those past `top` are kept for reuse. */
  private readonly frames: Frame[] = [];
  private top = -1;

  readonly imports: Omit<DebugImports, "reach"> = {
    enter: (start) => {
      const frame = this.frames[++this.top] ?? { start, offset: start, locals: new Map() };
      this.frames[this.top] = frame;
      frame.start = frame.offset = start;
      if (frame.locals.size > 0) frame.locals.clear();
      return this.top;
    },
    leave: (depth) => {
      this.top = depth - 1;
    },
    call: (depth, offset) => this.moveTo(depth, offset),
    set32: (depth, local, bits) => void this.frames[depth]?.locals.set(local, bits),
    set64: (depth, local, low, high) => void this.frames[depth]?.locals.set(local, [low, high]),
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
    const bits = this.frames[this.top - level]?.locals.get(index);
    if (bits === undefined) return undefined;
    const words = [bits].flat();
    const bytes = new Uint8Array(4 * words.length);
    for (const [at, word] of words.entries()) viewOf(bytes).setInt32(4 * at, word, true);
    return bytes;
  }
}
