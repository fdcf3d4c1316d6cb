import { openBody } from "../../wasm/instructions.ts";
import { OP } from "../../wasm/opcodes.ts";
import type { Body } from "./body.ts";

/** A function's instructions, in a form that is cheap to go over several times. */
export interface Listing {
  /** Pairs of an opcode and its operand. A block's operand is the position of its `end`. */
  readonly instructions: Int32Array;
  /** The depths of each `br_table`, whose operand is an index into this. */
  readonly branchTables: readonly (readonly number[])[];
}

/** Stand for a store to, and a load from, a word of the C stack. The operand numbers it as a local. */
export const SLOT = { set: -1, get: -2, getPresumed: -3 } as const;

export function listingOf({ encoded, instructionCount }: Body): Listing {
  const { code } = openBody(encoded);
  const instructions = new Int32Array(2 * instructionCount);
  const branchTables: number[][] = [];
  const openBlocks: number[] = [];
  for (let at = 0; code.next(); at += 2) {
    const { op } = code;
    instructions[at] = op;
    instructions[at + 1] =
      op === OP.brTable ? branchTables.push([...new Set(code.depths)]) - 1 : code.immediate;
    if (opensBlock(op)) openBlocks.push(at);
    const start = op === OP.end ? openBlocks.pop() : undefined;
    if (start !== undefined) instructions[start + 1] = at;
  }
  return { instructions, branchTables };
}

export function setsLocal(op: number | undefined): boolean {
  return op === OP.localSet || op === OP.localTee || op === SLOT.set;
}

function opensBlock(op: number): boolean {
  return op === OP.block || op === OP.loop || op === OP.if;
}

/**
 * Returns the locals whose value depends on the path taken. Each of the others is set once, on every path to where it
 * is read. Unoptimised code has hundreds of those.
 */
export function varyingLocals({ instructions }: Listing, paramCount: number): Set<number> {
  const varying = new Set<number>();
  const scopes = [{ isOpen: true }];
  const setIn = new Map(Array.from({ length: paramCount }, (_, param) => [param, scopes[0]]));
  for (let at = 0; at < instructions.length; at += 2) {
    const [op, local] = [instructions[at] as number, instructions[at + 1] as number];
    if (setsLocal(op)) {
      if (setIn.has(local)) varying.add(local);
      else setIn.set(local, scopes.at(-1));
    } else if (op === OP.localGet || op < 0) {
      if (!setIn.get(local)?.isOpen) varying.add(local);
    } else if (op <= OP.end) {
      const closed = op === OP.end || op === OP.else ? scopes.pop() : undefined;
      if (closed) closed.isOpen = false;
      if (opensBlock(op) || op === OP.else) scopes.push({ isOpen: true });
    }
  }
  return varying;
}
