/**
 * Moves a frame's locals to the host and back, as 32-bit words, so that floats keep every bit. A
 * reference stays in a table of the module's, and the host keeps its place there.
 */
import type { CodeWriter, Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";
import type { Rewriter } from "../rewrite/rewriter.ts";
import { isReference, type ValueType } from "../types.ts";

export const FRAME_IMPORTS = {
  saveWord: "(i)",
  loadWord: "()i",
  /** Takes a free place in the tables of references, saves it as a word, and returns it. */
  savePlace: "()i",
  /** Loads a place, and frees it. */
  loadPlace: "()i",
};

/**
 * Locals are passed in groups of this many. With one call for each, the rest would be live across
 * calls, and the compiler would keep them on the stack in the function's hot loops too.
 */
const GROUP_SIZE = 100;

type Local = readonly [index: number, type: ValueType];

interface Helpers {
  readonly save: number;
  readonly load: number;
}

export class FrameStore {
  private readonly helpers = new Map<string, Helpers>();
  private readonly tables = new Map<ValueType, number>();

  constructor(private readonly rewriter: Rewriter) {}

  /** Returns the code that saves these locals, and the code that loads them again. */
  transfer(locals: readonly Local[]): { save: Emit; load: Emit } {
    // The locals are sorted, so that functions share their helpers.
    const sorted = locals.toSorted(([, a], [, b]) => Number(a > b) - Number(a < b));
    const groups: { helpers: Helpers; indexes: number[] }[] = [];
    for (let at = 0; at < sorted.length; at += GROUP_SIZE) {
      const group = sorted.slice(at, at + GROUP_SIZE);
      const helpers = this.helpersFor(group.map(([, type]) => type));
      groups.push({ helpers, indexes: group.map(([index]) => index) });
    }
    return {
      save(code) {
        for (const { helpers, indexes } of groups) {
          for (const index of indexes) code.get(index);
          code.call(helpers.save);
        }
      },
      load(code) {
        for (const { helpers, indexes } of groups) {
          code.call(helpers.load);
          for (const index of indexes.toReversed()) code.set(index);
        }
      },
    };
  }

  private helpersFor(types: readonly ValueType[]): Helpers {
    const { builder } = this.rewriter;
    let helpers = this.helpers.get(types.join());
    if (!helpers) {
      this.rewriter.spend(types.length);
      const saveAll: Emit = (code) => {
        for (const [local, type] of types.entries()) this.save(code, type, local, types.length);
      };
      const loadAll: Emit = (code) => {
        for (const type of types) this.load(code, type);
      };
      helpers = {
        save: builder.addFunction({ params: types, results: [] }, saveAll, ["i32"]),
        load: builder.addFunction({ params: [], results: types }, loadAll),
      };
      this.helpers.set(types.join(), helpers);
    }
    return helpers;
  }

  private save(code: CodeWriter, type: ValueType, local: number, place: number): void {
    const saveWord = this.rewriter.imported("saveWord");
    const saveI64 = (value: Emit): void => {
      code.emit(value).op(OP.i32WrapI64).call(saveWord);
      code.emit(value).i64(32).op(OP.i64ShrU).op(OP.i32WrapI64).call(saveWord);
    };
    if (isReference(type)) {
      const table = this.tableFor(type);
      code.call(this.rewriter.imported("savePlace")).tee(place);
      code.op(OP.tableSize, table).op(OP.i32GeU);
      code.when(() => {
        code.zero(type).get(place).i32(1).op(OP.i32Add).op(OP.tableGrow, table).op(OP.drop);
      });
      code.get(place).get(local).op(OP.tableSet, table);
    } else if (type === "i32") code.get(local).call(saveWord);
    else if (type === "f32") code.get(local).op(OP.i32ReinterpretF32).call(saveWord);
    else if (type === "i64") saveI64(() => code.get(local));
    else if (type === "f64") saveI64(() => code.get(local).op(OP.i64ReinterpretF64));
    else for (const lane of [0, 1]) saveI64(() => code.get(local).op(OP.i64x2ExtractLane, lane));
  }

  private load(code: CodeWriter, type: ValueType): void {
    const loadWord = this.rewriter.imported("loadWord");
    const loadI64: Emit = () => {
      code.call(loadWord).op(OP.i64ExtendI32U);
      code.call(loadWord).op(OP.i64ExtendI32U).i64(32).op(OP.i64Shl).op(OP.i64Or);
    };
    if (isReference(type)) {
      code.call(this.rewriter.imported("loadPlace")).op(OP.tableGet, this.tableFor(type));
    } else if (type === "i32") code.call(loadWord);
    else if (type === "f32") code.call(loadWord).op(OP.f32ReinterpretI32);
    else if (type === "i64") code.emit(loadI64);
    else if (type === "f64") code.emit(loadI64).op(OP.f64ReinterpretI64);
    else code.emit(loadI64).op(OP.i64x2Splat).emit(loadI64).op(OP.i64x2ReplaceLane, 1);
  }

  private tableFor(type: ValueType): number {
    const table = this.tables.get(type) ?? this.rewriter.builder.addTable({ type, initial: 0 });
    this.tables.set(type, table);
    return table;
  }
}
