import type { ProbedRun } from "../runtime/instrument.ts";
import type { Core } from "../runtime/load/core.ts";
import { viewOf } from "../support/bytes.ts";
import { once } from "../support/once.ts";
import { DEBUG_EXPORTS } from "../wasm/passes/debug.ts";
import { steppingCodeOf } from "../wasm/stepping-code.ts";
import { CallStack } from "./call-stack.ts";

/** One run of the app that is being debugged: its stack, its memory and its globals. */
export class Debuggee {
  readonly stack: CallStack;
  /** Its stack has been shown where it trapped, and there is no more to see of it. */
  hasTrapped = false;
  /** The module, as the debugger is shown it. */
  readonly file = once(() => steppingCodeOf(this.core.wasm, this.core.module));
  private view = new Uint8Array();

  constructor(
    readonly run: ProbedRun,
    readonly core: Core,
    /** How many places the app reached in its earlier runs. */
    private readonly placesBefore: number,
  ) {
    this.stack = new CallStack(core.module, core.wasm);
  }

  get memory(): Uint8Array {
    const { buffer } = this.run.linearMemory;
    if (this.view.buffer !== buffer) this.view = new Uint8Array(buffer);
    return this.view;
  }

  /** How many places the app has reached, in all its runs. A replay reaches the same, so this names a moment. */
  get moment(): number {
    return this.placesBefore + Number(this.exportedGlobal(DEBUG_EXPORTS.places)?.value ?? 0);
  }

  /** Returns a global's bytes, or undefined if it is not there or holds no number. */
  global(index: number): Uint8Array | undefined {
    const value = this.exportedGlobal(DEBUG_EXPORTS.global + index)?.value;
    const type = this.core.module.globals[index]?.type;
    if (value === undefined) return undefined;
    const bytes = new Uint8Array(type?.endsWith("32") ? 4 : 8);
    const view = viewOf(bytes);
    if (type === "i32") view.setInt32(0, value, true);
    else if (type === "f32") view.setFloat32(0, value, true);
    else if (type === "f64") view.setFloat64(0, value, true);
    else view.setBigInt64(0, value, true);
    return bytes;
  }

  /** Chooses the places that ask whether to stop: see `placeBit`. */
  setMask(mask: number): void {
    const global = this.exportedGlobal(DEBUG_EXPORTS.mask);
    if (global) global.value = mask;
  }

  /** The place that is reached at this moment asks whether to stop, whatever the mask. */
  setGoal(moment: number): void {
    const global = this.exportedGlobal(DEBUG_EXPORTS.goal);
    if (global) global.value = BigInt(moment - this.placesBefore);
  }

  /** Call for a guest that has been suspended by something other than the debugger. */
  findPlace(): void {
    this.stack.settleAt(this.run.guest?.storedStack(1)[0]);
  }

  private exportedGlobal(name: string): WebAssembly.Global | undefined {
    return this.run.guest?.exports[name] as WebAssembly.Global | undefined;
  }
}
