/** Changes the indexes by which a module refers to its own functions and globals. */
import { CodeWriter } from "./code-writer.ts";
import { InstructionReader, openBody } from "./instructions.ts";
import type { ElementSegment, Module } from "./module.ts";
import { OP } from "./opcodes.ts";
import { ByteReader } from "./reader.ts";

export type Renumbering = (index: number) => number;

export interface Renumberings {
  readonly functions?: Renumbering;
  readonly globals?: Renumbering;
}

const SPACES: ReadonlyMap<number, keyof Renumberings> = new Map([
  [OP.call, "functions"],
  [OP.returnCall, "functions"],
  [OP.refFunc, "functions"],
  [OP.globalGet, "globals"],
  [OP.globalSet, "globals"],
]);

/** Copies all of the reader's bytes, and renumbers the instructions from where it stands. */
function renumberCode(code: InstructionReader, renumberings: Renumberings): Uint8Array {
  const { source } = code.bytes;
  const out = new CodeWriter();
  let copied = 0;
  while (code.next()) {
    const space = SPACES.get(code.op);
    const renumber = space && renumberings[space];
    if (!renumber) continue;
    out.bytes(source.subarray(copied, code.start)).op(code.op, renumber(code.immediate));
    copied = code.bytes.offset;
  }
  return copied === 0 ? source : out.bytes(source.subarray(copied)).finish();
}

export function renumberBody(body: Uint8Array, renumberings: Renumberings): Uint8Array {
  return renumberCode(openBody(body).code, renumberings);
}

/** Renumbers functions everywhere but in function bodies and in the name section. */
export function renumberDeclarations(module: Module, functions: Renumbering): Module {
  const inExpressions = (encoded: Uint8Array): Uint8Array =>
    renumberCode(new InstructionReader(new ByteReader(encoded)), { functions });
  const inSegment = ({ form, items }: ElementSegment): Uint8Array => {
    if (form === "expressions") return inExpressions(items);
    const out = new CodeWriter();
    for (const indexes = new ByteReader(items); !indexes.done; ) {
      out.unsigned(functions(indexes.u32()));
    }
    return out.finish();
  };
  const { tables, globals, exports, start, elements } = module;
  return {
    ...module,
    tables: tables.map((each) => (each.fill ? { ...each, fill: inExpressions(each.fill) } : each)),
    globals: globals.map((each) => ({ ...each, initial: inExpressions(each.initial) })),
    exports: exports.map((each) =>
      each.kind === "function" ? { ...each, index: functions(each.index) } : each,
    ),
    start: start === undefined ? undefined : functions(start),
    elements: elements.map((each) => ({ ...each, items: inSegment(each) })),
  };
}
