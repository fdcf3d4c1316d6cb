/** The instructions that reach memory, less those of SIMD and threads, which no device has. */
import { OP } from "./opcodes.ts";

/** The bytes that each load and store covers, in the order of their codes. */
const WIDTHS = [4, 8, 4, 8, 1, 1, 2, 2, 1, 1, 2, 2, 4, 4, 4, 8, 4, 8, 1, 2, 1, 2, 4];

export const ACCESSES: readonly number[] = WIDTHS.map((_, at) => OP.i32Load + at);
export const BULK_ACCESSES: readonly number[] = [OP.memoryInit, OP.memoryCopy, OP.memoryFill];
export const MEMORY_SIZES: readonly number[] = [OP.memorySize, OP.memoryGrow];

export function widthOf(access: number): number {
  return WIDTHS[access - OP.i32Load] as number;
}

export function isStore(access: number): boolean {
  return access >= OP.i32Store;
}
