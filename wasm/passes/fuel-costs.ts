/** What costs more fuel than its one instruction, so that fuel bounds the time that a guest takes. */
import type { Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";

interface Surcharge {
  readonly fixed: number;
  /** The fuel for each byte or entry that the instruction's last operand asks for. */
  readonly perUnit?: number;
}

const BY_BYTE: Surcharge = { fixed: 8, perUnit: 1 / 4 };
const BY_ENTRY: Surcharge = { fixed: 64, perUnit: 32 };
/** The surcharge for instructions on which the engine leaves compiled code. */
const RUNTIME_CALL: Surcharge = { fixed: 64 };
const THROW: Surcharge = { fixed: 8192 };

export const SURCHARGES: ReadonlyMap<number, Surcharge> = new Map([
  [OP.memoryCopy, BY_BYTE],
  [OP.memoryFill, BY_BYTE],
  [OP.memoryInit, BY_BYTE],
  [OP.tableCopy, BY_ENTRY],
  [OP.tableFill, BY_ENTRY],
  [OP.tableInit, BY_ENTRY],
  [OP.tableGrow, BY_ENTRY],
  [OP.tableSet, RUNTIME_CALL],
  [OP.refFunc, RUNTIME_CALL],
  [OP.atomicNotify, RUNTIME_CALL],
  [OP.memoryGrow, { fixed: 1024 }],
  [OP.throw, THROW],
  [OP.throwRef, THROW],
  [OP.rethrow, THROW],
]);

/**
 * A loop this short, such as `for (;;);`, does no work, yet a turn of it takes as long as several
 * instructions do. It pays for more, so that it reaches a limit on fuel in about the usual time.
 */
export const EMPTY_LOOP = { instructions: 4, surcharge: 32 } as const;

/** No size costs more than this, so that the meter cannot overflow. */
const MAX_SIZE_COST = 2 ** 24;

/** Pushes the surcharge as an `i64`. `size` is the local that holds the last operand. */
export function surchargeAmount({ fixed, perUnit }: Surcharge, size: number): Emit {
  if (perUnit === undefined) return (code) => code.i64(fixed);
  const most = MAX_SIZE_COST / perUnit;
  return (code) => {
    code.get(size).i32(most).get(size).i32(most).op(OP.i32LeU).op(OP.select);
    code.op(OP.i64ExtendI32U).i64(Math.abs(Math.log2(perUnit)));
    code.op(perUnit < 1 ? OP.i64ShrU : OP.i64Shl);
    code.i64(fixed).op(OP.i64Add);
  };
}
