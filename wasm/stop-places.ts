/** Where a debugger can stop. A site before every instruction would make thirty times the code. */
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

/**
 * Returns the offsets of a function's first and last instructions, of those that transfer control or
 * that a call returns to, and of the first two of each row of the line table. If a single step from a
 * breakpoint left its row, LLDB would take `next` for `continue`.
 */
export function stopPlacesIn({ body, offset }: DefinedFunction, lines: LineTable): number[] {
  const rows = lines.within(offset, offset + body.length);
  const edges = new Set(rows.flatMap(({ start, end }) => [start, end]));
  const places: number[] = [];
  const { code } = openBody(body);
  for (let isWanted = true; code.next(); ) {
    const here = offset + code.start;
    if (isWanted || edges.has(here) || TRANSFERS.includes(code.op) || code.bytes.done) {
      places.push(here);
    }
    // LLDB sees this call one byte further on.
    if (spacedCall(code)) places.push(here + 1);
    isWanted = edges.has(here) || RETURNING_CALLS.includes(code.op);
  }
  return places;
}

/** Returns the offset of the instruction after the one at this offset in the module. */
export function offsetAfter(wasm: Uint8Array, offset: number): number {
  const code = new InstructionReader(new ByteReader(wasm.subarray(offset)));
  code.next();
  return offset + code.bytes.offset;
}
