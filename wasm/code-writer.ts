import { EMPTY_BLOCK, type LocalGroup } from "./instructions.ts";
import { OP, PREFIX_SHIFT } from "./opcodes.ts";
import { type ValueType, writeValueType } from "./types.ts";
import { ByteWriter } from "./writer.ts";

/** Writes some instructions. */
export type Emit = (code: CodeWriter) => unknown;

/** Writes instructions. Each method returns the writer, so that a chain reads like WebAssembly text. */
export class CodeWriter extends ByteWriter {
  /** Writes an instruction, with its index or depth if it has one. */
  op(op: number, immediate?: number): this {
    if (op < 0x100) this.byte(op);
    else this.byte(op >> PREFIX_SHIFT).unsigned(op % 2 ** PREFIX_SHIFT);
    return immediate === undefined ? this : this.unsigned(immediate);
  }

  emit(emit: Emit): this {
    emit(this);
    return this;
  }

  i32(value: number): this {
    return this.byte(OP.i32Const).signed(value | 0);
  }

  /** A number must be exact, so a constant of over 53 bits is given as a bigint. */
  i64(value: number | bigint): this {
    this.byte(OP.i64Const);
    if (typeof value === "number") return this.signed(value);
    let rest = BigInt.asIntN(64, value);
    for (; rest >= 0x40n || rest < -0x40n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    return this.signed(Number(rest));
  }

  /** Pushes zero, or null, of any type. */
  zero(type: ValueType): this {
    if (type === "i32") return this.i32(0);
    if (type === "i64") return this.i64(0);
    if (type === "f32") return this.op(OP.f32Const).bytes(new Uint8Array(4));
    if (type === "f64") return this.op(OP.f64Const).bytes(new Uint8Array(8));
    if (type === "v128") return this.op(OP.v128Const).bytes(new Uint8Array(16));
    writeValueType(this.op(OP.refNull), type);
    return this;
  }

  get(local: number): this {
    return this.op(OP.localGet, local);
  }

  set(local: number): this {
    return this.op(OP.localSet, local);
  }

  tee(local: number): this {
    return this.op(OP.localTee, local);
  }

  getGlobal(global: number): this {
    return this.op(OP.globalGet, global);
  }

  setGlobal(global: number): this {
    return this.op(OP.globalSet, global);
  }

  call(index: number): this {
    return this.op(OP.call, index);
  }

  /** Writes an `if` with no results and no `else`. */
  when(then: Emit): this {
    return this.openIf().emit(then).op(OP.end);
  }

  /** As `when`, for an `if` whose `end` the caller writes. */
  openIf(): this {
    return this.op(OP.if).signed(EMPTY_BLOCK);
  }

  /** Writes the declarations that start a function's body. */
  locals(groups: readonly LocalGroup[]): this {
    return this.vector(groups, ({ count, type }) => writeValueType(this.unsigned(count), type));
  }
}
