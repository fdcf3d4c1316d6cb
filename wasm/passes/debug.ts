/**
 * Lets a debugger stop a guest, and tells the host of each call and of each local that debug information
 * names. The host keeps its own copy of the stack from that, since a trap destroys the engine's.
 */
import type { Emit } from "../code-writer.ts";
import type { LineTable } from "../dwarf/line-table.ts";
import { openBody } from "../instructions.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass, Rewriter } from "../rewrite/rewriter.ts";
import { added, type Operands, type Step } from "../rewrite/steps.ts";
import { RETURNING_CALLS } from "../stepping-code.ts";
import { type StopPlaces, stopPlacesIn } from "../stop-places.ts";
import { type ValueType, writeValueType } from "../types.ts";

export const DEBUG_EXPORTS = {
  /** A global. A place calls `reach` only if its `placeBit` is set here. */
  mask: "akira:stop mask",
  /** Globals of 64 bits: how many places have been reached, and the count at which one calls `reach` anyway. */
  places: "akira:places reached",
  goal: "akira:place to reach",
  /** With an index after it: each of the module's own globals that holds a number. */
  global: "akira:global ",
} as const;

/** `depth` is what `enter` returned for that frame. Offsets are in the original module. */
export interface DebugImports {
  enter(functionOffset: number): number;
  leave(depth: number): void;
  call(depth: number, offset: number): void;
  /** Returns 1 if it has suspended the guest. */
  reach(depth: number, offset: number): number;
  set32(depth: number, local: number, bits: number): void;
  set64(depth: number, local: number, low: number, high: number): void;
}

type Globals = Readonly<Record<"mask" | "places" | "goal", number>>;

const NUMBERS: readonly ValueType[] = ["i32", "i64", "f32", "f64"];
const TAIL_CALLS: readonly number[] = [OP.returnCall, OP.returnCallIndirect];

/** In the mask, this bit stands for each place that may follow a write to memory. */
export const AFTER_WRITES = 1 << 31;

/** Places share the other bits by a hash, so that with a few breakpoints most never call the host. */
export function placeBit(offset: number): number {
  return 1 << ((Math.imul(offset, 0x9e3779b1) >>> 16) % 31);
}

export function debug(lines: LineTable, namedLocals: ReadonlySet<number>): Pass {
  return {
    imports: {
      enter: "(i)i",
      leave: "(i)",
      call: "(ii)",
      reach: "(ii)i",
      set32: "(iii)",
      set64: "(iiii)",
    } satisfies Record<keyof DebugImports, string>,
    begin(rewriter) {
      const { builder, original } = rewriter;
      const exported = (name: keyof Globals, type: ValueType): number => {
        const index = builder.addGlobal(type);
        builder.addExport(DEBUG_EXPORTS[name], "global", index);
        return index;
      };
      const globals = {
        mask: exported("mask", "i32"),
        places: exported("places", "i64"),
        goal: exported("goal", "i64"),
      };
      for (const [index, { type }] of original.globals.entries()) {
        if (NUMBERS.includes(type))
          builder.addExport(DEBUG_EXPORTS.global + index, "global", index);
      }
      let reporter: Reporter;
      return {
        prepare(body) {
          const places = stopPlacesIn(body.original, lines);
          for (const offset of places.keys()) body.checkpointsAt.add(offset);
          reporter = new Reporter(rewriter, body, globals, places, namedLocals);
        },
        rewrite: () => reporter.rewrite(),
      };
    },
  };
}

class Reporter {
  /** The local that each instruction sets, by offset, as it was numbered before locals were shared. */
  private readonly assigned = new Map<number, number>();
  private depth = 0;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly body: FunctionBody,
    private readonly globals: Globals,
    private readonly places: StopPlaces,
    private readonly namedLocals: ReadonlySet<number>,
  ) {
    const { code } = openBody(body.original.body);
    while (code.next()) {
      const isSet = code.op === OP.localSet || code.op === OP.localTee;
      if (!isSet || !namedLocals.has(code.immediate)) continue;
      this.assigned.set(body.original.offset + code.start, code.immediate);
      body.isolatedAt.add(body.original.offset + code.start);
    }
  }

  rewrite(): void {
    const { body } = this;
    const { offset, type } = body.original;
    this.depth = body.temporary("depth", "i32");
    const enter = added((code) => code.i32(offset).emit(this.host("enter")).set(this.depth));
    const params = type.params.flatMap((each, index) =>
      this.namedLocals.has(index) ? this.report(index, index, each) : [],
    );
    const atEntry = this.stopAt(offset, { height: 0, types: [] });
    const steps = body.steps.flatMap((step) => this.visit(step));
    body.steps = [enter, ...params, atEntry, ...steps, this.leave()];
  }

  private visit(step: Step): Step | Step[] {
    if (step.kind === "checkpoint" && this.places.has(step.offset)) {
      return this.stopAt(step.offset, step.operands);
    }
    if (step.kind !== "instruction") return step;
    const { op, offset, immediate, inputs } = step;
    if (TAIL_CALLS.includes(op)) return [this.leave(), step];
    if (RETURNING_CALLS.includes(op)) {
      const within = this.places.has(offset + 1) ? [this.stopAt(offset + 1, inputs)] : [];
      const tell = added((code) => code.get(this.depth).i32(offset).emit(this.host("call")));
      return [...within, tell, step];
    }
    const index = this.assigned.get(offset);
    if (index === undefined) return step;
    return [step, ...this.report(index, immediate, inputs.types[0] as ValueType)];
  }

  private stopAt(offset: number, operands: Operands): Step {
    const bits = placeBit(offset) | (this.places.get(offset) ? AFTER_WRITES : 0);
    const { mask, places, goal } = this.globals;
    const when: Emit = (code) => {
      code.getGlobal(places).i64(1).op(OP.i64Add).setGlobal(places);
      code.getGlobal(places).getGlobal(goal).op(OP.i64Eq);
      code.getGlobal(mask).i32(bits).op(OP.i32And).op(OP.i32Or);
      writeValueType(code.op(OP.if), "i32");
      code.get(this.depth).i32(offset).emit(this.host("reach")).op(OP.else).i32(0).op(OP.end);
    };
    return { kind: "checkpoint", offset, operands, when };
  }

  /** Floats go as their bits, and 64 of them as two words, since a bigint is slow to make. */
  private report(index: number, local: number, type: ValueType): Step[] {
    if (!NUMBERS.includes(type)) return [];
    const bits: Emit = (code) => {
      code.get(local);
      if (type === "f32") code.op(OP.i32ReinterpretF32);
      if (type === "f64") code.op(OP.i64ReinterpretF64);
    };
    return [
      added((code) => {
        code.get(this.depth).i32(index).emit(bits);
        if (type.endsWith("32")) return code.emit(this.host("set32"));
        code.op(OP.i32WrapI64).emit(bits).i64(32).op(OP.i64ShrU).op(OP.i32WrapI64);
        return code.emit(this.host("set64"));
      }),
    ];
  }

  private leave(): Step {
    return added((code) => code.get(this.depth).emit(this.host("leave")));
  }

  private host(name: keyof DebugImports): Emit {
    return (code) => code.call(this.rewriter.imported(name));
  }
}
