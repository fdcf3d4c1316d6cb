/** Where a module that LLVM's linker has made keeps its C stack, and what is free for NULL. */
import { decodeLatin1 } from "../support/bytes.ts";
import { constantOf, placedDataOf } from "./expressions.ts";
import { openBody } from "./instructions.ts";
import { exportedIndex, type Module } from "./module.ts";
import { OP } from "./opcodes.ts";

/** The linker puts nothing below this, unless the stack comes first. */
const FIRST_DATA_ADDRESS = 1024;
/** A function that calls no other may use this much below the stack pointer without moving it. */
export const RED_ZONE_BYTES = 128;
/** The stack pointer is the first global. */
export const STACK_POINTER = 0;

export interface CLayout {
  /** Addresses below this are taken for NULL and an offset. */
  readonly nullEnd: number;
  /** The stack grows down from `top` to `limit`, or unless that is exact, to somewhere above it. */
  readonly stack?: { readonly top: number; readonly limit: number; readonly isLimitExact: boolean };
}

/** Undefined for a module that shows no sign of that linker, and so may use any address. */
export function cLayoutOf(module: Module): CLayout | undefined {
  const top = stackTopOf(module);
  const producers = module.customs.find(({ name }) => name === "producers")?.content;
  if (
    top === undefined &&
    !/clang|rustc/.test(decodeLatin1(producers?.subarray(0, 1024) ?? new Uint8Array()))
  )
    return undefined;
  let [start, end] = [Number.POSITIVE_INFINITY, 0];
  for (const { address, bytes } of placedDataOf(module)) {
    start = Math.min(start, address);
    if (address < (top ?? 0)) end = Math.max(end, address + bytes.length);
  }
  const nullEnd = Math.max(
    0,
    Math.min(FIRST_DATA_ADDRESS, start, (top ?? Number.POSITIVE_INFINITY) - RED_ZONE_BYTES),
  );
  if (top === undefined) return { nullEnd };
  // Variables that start at zero have no segment, so only this export shows where they end.
  const dataEnd = initialValueOf(module, exportedIndex(module, "global", "__data_end")) ?? 0;
  const limit = Math.max(end, dataEnd <= top ? dataEnd : 0);
  const comesFirst = limit === 0 && Number.isFinite(start);
  return { nullEnd, stack: { top, limit, isLimitExact: comesFirst || dataEnd > 0 } };
}

function initialValueOf({ globals }: Module, index = -1): number | undefined {
  const initial = globals[index]?.initial;
  return initial && constantOf(initial);
}

/** The first global is a stack pointer if some function takes a frame from it, or if no code names it. */
function stackTopOf(module: Module): number | undefined {
  const top = module.globals[STACK_POINTER]?.mutable
    ? initialValueOf(module, STACK_POINTER)
    : undefined;
  if (!top || top < 0 || top % 16 !== 0) return undefined;
  let isUsed = false;
  for (const { body } of module.functions) {
    const { code } = openBody(body);
    // Unoptimised code passes each value through a local, so those are skipped.
    let matched = 0;
    while (code.next()) {
      const { op, immediate } = code;
      if (op >= OP.localGet && op <= OP.localTee) continue;
      const isPointer = (op === OP.globalGet || op === OP.globalSet) && immediate === STACK_POINTER;
      isUsed ||= isPointer;
      if (matched === 2 && op === OP.i32Sub) return top;
      const isFrameSize =
        matched === 1 && op === OP.i32Const && immediate > 0 && immediate % 16 === 0;
      matched = isFrameSize ? 2 : Number(isPointer && op === OP.globalGet);
    }
  }
  return isUsed ? undefined : top;
}
