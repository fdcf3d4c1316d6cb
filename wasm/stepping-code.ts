/**
 * The code as LLDB is shown it. LLDB 22 plans `next` by disassembling a line, and for WebAssembly it
 * cannot tell a callee's frame from a caller's. So it must never take a single step into a call that it
 * means to pass over, and must see each way out of a line. No instruction changes its length.
 */
import { CodeWriter } from "./code-writer.ts";
import { type InstructionReader, openBody } from "./instructions.ts";
import type { Module } from "./module.ts";
import { OP } from "./opcodes.ts";

export const RETURNING_CALLS: readonly number[] = [OP.call, OP.callIndirect];

/** LLDB takes single steps through the last two instructions before a branch or a line's end. */
const NOPS_AFTER_CALL = 2;

/**
 * The linker pads a call's index to five bytes. Returns the call without that, behind a `nop` for a step
 * off a breakpoint to land after. Undefined for another instruction, or if there is no room.
 */
export function spacedCall(code: InstructionReader): Uint8Array | undefined {
  const { op, immediate, second, start, bytes } = code;
  if (!RETURNING_CALLS.includes(op)) return undefined;
  const call = new CodeWriter().op(OP.nop).op(op, immediate);
  if (op === OP.callIndirect) call.unsigned(second);
  return call.length + NOPS_AFTER_CALL <= bytes.offset - start ? call.finish() : undefined;
}

export function steppingCodeOf(wasm: Uint8Array, { functions }: Module): Uint8Array {
  const shown = Uint8Array.from(wasm);
  for (const { body, offset } of functions) {
    const { code } = openBody(body);
    // LLDB takes the declarations of locals for code, and some make it crash.
    shown.fill(OP.nop, offset, offset + code.bytes.offset);
    while (code.next()) {
      const standIn = spacedCall(code) ?? plainBranch(code);
      if (!standIn) continue;
      shown.fill(OP.nop, offset + code.start, offset + code.bytes.offset);
      shown.set(standIn, offset + code.start);
    }
  }
  return shown;
}

/** LLDB takes neither `br_table` nor a function's `end` for a branch, and would run on past them. */
function plainBranch({ op, depths, bytes }: InstructionReader): Uint8Array | undefined {
  if (op === OP.brTable) return new CodeWriter().op(OP.br, depths.at(-1)).finish();
  return bytes.done ? Uint8Array.of(OP.return) : undefined;
}
