/** Constant expressions, and the element segments that are made of them. */
import { CodeWriter, type Emit } from "./code-writer.ts";
import { InstructionReader } from "./instructions.ts";
import type { DataSegment, ElementSegment, Expression, Module } from "./module.ts";
import { OP } from "./opcodes.ts";
import { ByteReader } from "./reader.ts";

export function expression(emit: Emit): Expression {
  return new CodeWriter().emit(emit).op(OP.end).finish();
}

/** Returns the value of an expression that is a lone `i32.const`. */
export function constantOf(encoded: Expression): number | undefined {
  const code = new InstructionReader(new ByteReader(encoded));
  const value = code.next() && code.op === OP.i32Const ? code.immediate : undefined;
  return code.next() && code.op === OP.end ? value : undefined;
}

/** Bytes that memory starts out with. */
export interface PlacedData {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Returns the active data segments whose addresses are plain numbers. */
export function placedDataOf({ data }: Module): PlacedData[] {
  return data.flatMap(({ mode, bytes }) => {
    const address = mode === "passive" ? undefined : constantOf(mode.offset);
    return address === undefined ? [] : { address: address >>> 0, bytes };
  });
}

export function dataSegmentOf({ address, bytes }: PlacedData): DataSegment {
  return { mode: { target: 0, offset: expression((code) => code.i32(address)) }, bytes };
}

/** Returns an active segment that fills a table from its start. */
export function elementSegmentOf(table: number, functions: readonly number[]): ElementSegment {
  const items = new CodeWriter();
  for (const index of functions) items.unsigned(index);
  return {
    mode: { target: table, offset: expression((code) => code.i32(0)) },
    type: "funcref",
    form: "indexes",
    count: functions.length,
    items: items.finish(),
  };
}

/** Returns the functions that tables, globals and element segments initially refer to. */
export function functionsReferredTo({ tables, globals, elements }: Module): Set<number> {
  const found = new Set<number>();
  const search = (expressions: Uint8Array): void => {
    const code = new InstructionReader(new ByteReader(expressions));
    while (code.next()) if (code.op === OP.refFunc) found.add(code.immediate);
  };
  for (const { fill } of tables) if (fill) search(fill);
  for (const { initial } of globals) search(initial);
  for (const { form, items } of elements) {
    if (form === "expressions") search(items);
    else for (const indexes = new ByteReader(items); !indexes.done; ) found.add(indexes.u32());
  }
  return found;
}
