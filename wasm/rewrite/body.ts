import { bisect } from "../../support/lists.ts";
import type { Emit } from "../code-writer.ts";
import { type LocalGroup, openBody } from "../instructions.ts";
import type { DefinedFunction } from "../module.ts";
import type { ValueType } from "../types.ts";
import type { Operands, Step } from "./steps.ts";

/** One function on its way through the passes. */
export class FunctionBody {
  /**
   * The function's encoded locals and code. Each instruction is at the same offset as in the
   * original.
   */
  bytes: Uint8Array;
  steps: Step[] = [];
  /** Code for when the function is called, is resumed, and is about to be suspended. */
  readonly hooks: Record<"entry" | "resume" | "suspend", Emit[]> = {
    entry: [],
    resume: [],
    suspend: [],
  };
  /**
   * The locals whose values must outlast a suspension. A local that the code never names is not
   * among them.
   */
  readonly kept = new Map<number, ValueType>();
  /** Offsets of instructions that a pass needs as steps of their own. Add them before the lifting. */
  readonly isolatedAt = new Set<number>();
  /**
   * Offsets of instructions that get a checkpoint. It lies before the instruction, but after an `end`
   * and after any run of `block` and `loop`, where branches land. Add them before the lifting.
   */
  readonly checkpointsAt = new Set<number>();
  /** The declared locals, then those that passes have added. */
  locals: LocalGroup[] = [];
  /** The number of locals, parameters included. */
  localCount = 0;
  /** The most operands that the function's stack ever holds. */
  maxHeight = 0;
  /** What the function's frame counts for against the limit on recursion. */
  frameWeight = 0;
  /** Its frame under WAMR, as `packFrame` gives it. */
  deviceFrame = 0;
  private groupEnds: number[] = [];
  private readonly temporaries = new Map<string, number>();

  constructor(
    readonly original: DefinedFunction,
    /** In the original module. */
    readonly index: number,
  ) {
    this.bytes = original.body;
    this.declare(openBody(original.body).locals);
  }

  /**
   * Replaces the code. Call it only before the function is lifted. The declarations in `bytes` are
   * ignored.
   */
  replaceCode(bytes: Uint8Array, declared: LocalGroup[]): void {
    this.bytes = bytes;
    this.declare(declared);
  }

  /** Returns the type of a parameter or a declared local, and keeps that local. */
  use(local: number): ValueType {
    let type = this.kept.get(local);
    if (type === undefined) {
      type = this.original.type.params[local] ?? this.declaredTypeOf(local);
      this.kept.set(local, type);
    }
    return type;
  }

  /** Adds a local whose value is lost in a suspension. */
  addLocal(type: ValueType): number {
    this.locals.push({ count: 1, type });
    return this.localCount++;
  }

  /** Returns the same kept local for the same key and type. An operand's key is its height. */
  temporary(key: number | string, type: ValueType): number {
    let local = this.temporaries.get(`${key} ${type}`);
    if (local === undefined) {
      local = this.addLocal(type);
      this.temporaries.set(`${key} ${type}`, local);
      this.kept.set(local, type);
    }
    return local;
  }

  /** Moves operands from the stack to their temporaries. */
  store(operands: Operands): Emit {
    const locals = this.temporariesOf(operands).reverse();
    return (code) => {
      for (const local of locals) code.set(local);
    };
  }

  /** Pushes operands from their temporaries. */
  load(operands: Operands): Emit {
    const locals = this.temporariesOf(operands);
    return (code) => {
      for (const local of locals) code.get(local);
    };
  }

  private declare(declared: LocalGroup[]): void {
    this.locals = declared;
    this.localCount = this.original.type.params.length;
    this.groupEnds = declared.map(({ count }) => {
      this.localCount += count;
      return this.localCount;
    });
  }

  private temporariesOf({ height, types }: Operands): number[] {
    return types.map((type, at) => this.temporary(height + at, type));
  }

  declaredTypeOf(local: number): ValueType {
    const group = bisect(this.groupEnds, (end) => local < end);
    return (this.locals[Math.min(group, this.locals.length - 1)] as LocalGroup).type;
  }
}
