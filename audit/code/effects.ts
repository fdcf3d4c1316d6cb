import { infoOf } from "../../wasm/instruction-set.ts";
import { OP, PREFIX_SHIFT } from "../../wasm/opcodes.ts";
import type { FunctionType } from "../../wasm/types.ts";
import { isDirectCall } from "./body.ts";
import type { Code } from "./decode.ts";

/** A walk forgets the operand stack once it is this deep. */
export const MAX_OPERANDS = 1024;

/** The width of each store, from `i32.store` to `i64.store32`. */
export const STORE_BYTES = [4, 8, 4, 8, 1, 2, 1, 2, 4];

const TAKES_ONE: FunctionType = { params: ["i32"], results: [] };

/** Returns how many values an instruction pops and pushes, where that is always the same. */
export function effectOf(op: number): FunctionType | undefined {
  if (op === OP.drop || op === OP.globalSet) return TAKES_ONE;
  return infoOf(op >> PREFIX_SHIFT, op % 2 ** PREFIX_SHIFT)?.type;
}

/** As `effectOf`, for calls too. Undefined for an instruction of control. */
export function arityOf(
  { functionTypes, module }: Code,
  op: number,
  operand: number,
): [pops: number, pushes: number] | undefined {
  if (op === OP.select) return [3, 1];
  if (op === OP.globalGet) return [0, 1];
  const isTabled = op === OP.callIndirect;
  const type = isTabled
    ? module.types[operand]
    : isDirectCall(op)
      ? functionTypes[operand]
      : effectOf(op);
  return type && [type.params.length + Number(isTabled), type.results.length];
}

type Operator = (a: number, b: number) => number;

const ORDERS: readonly ((a: number, b: number) => boolean)[] = [
  (a, b) => a < b,
  (a, b) => a > b,
  (a, b) => a <= b,
  (a, b) => a >= b,
];

/** The `i32` operators that flags, addresses and the ends of loops are worked out with. */
export const FOLDS: ReadonlyMap<number, Operator> = new Map<number, Operator>([
  [OP.i32Add, (a, b) => (a + b) | 0],
  [OP.i32Sub, (a, b) => (a - b) | 0],
  [OP.i32Mul, Math.imul],
  [OP.i32And, (a, b) => a & b],
  [OP.i32Or, (a, b) => a | b],
  [OP.i32Xor, (a, b) => a ^ b],
  [OP.i32Shl, (a, b) => a << b],
  [OP.i32Eq, (a, b) => Number(a === b)],
  [OP.i32Ne, (a, b) => Number(a !== b)],
  // Each order has a signed opcode, and then an unsigned one.
  ...ORDERS.flatMap((holds, at): [number, Operator][] => [
    [OP.i32LtS + 2 * at, (a, b) => Number(holds(a, b))],
    [OP.i32LtS + 2 * at + 1, (a, b) => Number(holds(a >>> 0, b >>> 0))],
  ]),
]);
