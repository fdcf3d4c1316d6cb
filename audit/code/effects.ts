import { infoOf } from "../../wasm/instruction-set.ts";
import { OP, PREFIX_SHIFT } from "../../wasm/opcodes.ts";
import type { FunctionType } from "../../wasm/types.ts";

const TAKES_ONE: FunctionType = { params: ["i32"], results: [] };

/** Returns how many values an instruction pops and pushes, where that is always the same. */
export function effectOf(op: number): FunctionType | undefined {
  if (op === OP.drop || op === OP.globalSet) return TAKES_ONE;
  return infoOf(op >> PREFIX_SHIFT, op % 2 ** PREFIX_SHIFT)?.type;
}

/** The `i32` operators that flags and addresses are built with. */
export const FOLDS: ReadonlyMap<number, (a: number, b: number) => number> = new Map([
  [OP.i32Add, (a, b) => (a + b) | 0],
  [OP.i32Sub, (a, b) => (a - b) | 0],
  [OP.i32Mul, Math.imul],
  [OP.i32And, (a, b) => a & b],
  [OP.i32Or, (a, b) => a | b],
  [OP.i32Xor, (a, b) => a ^ b],
  [OP.i32Shl, (a, b) => a << b],
]);
