/** Where a debugger can stop. A site before every instruction would make thirty times the code. */
import { ACCESSES, isStore } from "./accesses.ts";
import type { LineTable } from "./dwarf/line-table.ts";
import { InstructionReader, openBody } from "./instructions.ts";
import type { DefinedFunction } from "./module.ts";
import { OP } from "./opcodes.ts";
import { ByteReader } from "./reader.ts";
import { RETURNING_CALLS, spacedCall } from "./stepping-code.ts";

/** To step over a line, LLDB runs to each of these in it, and steps from there. */
const TRANSFERS: readonly number[] = [
  ...RETURNING_CALLS,
  ...[OP.returnCall, OP.returnCallIndirect, OP.return, OP.unreachable],
  ...[OP.br, OP.brIf, OP.brTable, OP.if, OP.else, OP.throw, OP.throwRef, OP.rethrow],
];

const ARM_STARTERS: readonly number[] = [OP.else, OP.catch, OP.catchAll];

/** For each offset, whether memory may have been written since the place before it. */
export type StopPlaces = ReadonlyMap<number, boolean>;

/**
 * Returns the offsets of a function's first and last instructions, of those that transfer control or
 * that a call returns to, and of the first two of each row of the line table. If a single step from a
 * breakpoint left its row, LLDB would take `next` for `continue`.
 */
export function stopPlacesIn({ body, offset }: DefinedFunction, lines: LineTable): StopPlaces {
  const rows = lines.within(offset, offset + body.length);
  const edges = new Set(rows.flatMap(({ start, end }) => [start, end]));
  const places = new Map<number, boolean>();
  const { code } = openBody(body);
  // A first arm falls past the block's `end` without meeting the place that starts the second.
  let hasArms = false;
  for (let [isWanted, hasWritten] = [true, false]; code.next(); ) {
    const here = offset + code.start;
    if (isWanted || edges.has(here) || TRANSFERS.includes(code.op) || code.bytes.done) {
      places.set(here, hasWritten || (code.op === OP.end && hasArms));
      hasWritten = false;
    }
    // LLDB sees this call one byte further on.
    if (spacedCall(code)) places.set(here + 1, false);
    isWanted = edges.has(here) || RETURNING_CALLS.includes(code.op);
    hasWritten ||= mayWrite(code.op) || (code.op === OP.end && hasArms);
    hasArms ||= ARM_STARTERS.includes(code.op);
  }
  return places;
}

/** Bulk, vector and atomic instructions all have a prefix. */
function mayWrite(op: number): boolean {
  return RETURNING_CALLS.includes(op) || (ACCESSES.includes(op) && isStore(op)) || op > 0xff;
}

/** Returns the offset of the instruction after the one at this offset in the module. */
export function offsetAfter(wasm: Uint8Array, offset: number): number {
  const code = new InstructionReader(new ByteReader(wasm.subarray(offset)));
  code.next();
  return offset + code.bytes.offset;
}
