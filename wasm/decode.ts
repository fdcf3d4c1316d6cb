/** The one decoder. Function bodies stay encoded until `InstructionReader` is asked for them. */
import { skipExpression } from "./instructions.ts";
import {
  type DataSegment,
  type DefinedFunction,
  type ElementSegment,
  EXTERNAL_KINDS,
  type Expression,
  type ExternalKind,
  type GlobalType,
  type Import,
  type Limits,
  type Module,
  type Placement,
  type Table,
  type TypeUse,
} from "./module.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { isComponent, readSections, SECTION } from "./sections.ts";
import { type FunctionType, readValueType } from "./types.ts";

export const FUNCTION_FORM = 0x60;
export const FILLED_TABLE = 0x40;
export const LIMITS_FLAG = { maximum: 1, shared: 2, is64Bit: 4 } as const;
/** `explicit` means a target's index in an active segment, and "declared" in an inactive one. */
export const SEGMENT_FLAG = { inactive: 1, explicit: 2, expressions: 4 } as const;

/** Throws `MalformedModule`, but never for the module of an `App`, which has been decoded once. */
export function decodeModule(wasm: Uint8Array): Module {
  if (isComponent(wasm)) throw new MalformedModule("it is a component, not a core module");
  const sections = readSections(wasm);
  const contentOf = (id: number): Uint8Array | undefined =>
    sections.find((section) => section.id === id)?.content;
  const entries = <Item>(id: number, read: (reader: ByteReader) => Item): Item[] => {
    const content = contentOf(id);
    const reader = content && new ByteReader(content);
    return reader?.vector(() => read(reader)) ?? [];
  };

  const types = entries(SECTION.type, readFunctionType);
  const typeUses = entries(SECTION.function, (reader) => readTypeUse(reader, types));
  const bodies = entries(SECTION.code, (reader) => reader.bytes(reader.u32()));
  if (bodies.length !== typeUses.length) throw new MalformedModule("it ends before its code");
  const functions = bodies.map((body, index): DefinedFunction => {
    const { typeIndex, type } = typeUses[index] as TypeUse;
    return { typeIndex, type, body, offset: body.byteOffset - wasm.byteOffset };
  });
  const [start, code] = [contentOf(SECTION.start), contentOf(SECTION.code)];
  return {
    types,
    imports: entries(SECTION.import, (reader) => readImport(reader, types)),
    functions,
    tables: entries(SECTION.table, readTable),
    memories: entries(SECTION.memory, readLimits),
    tags: entries(SECTION.tag, (reader) => readTag(reader, types)),
    globals: entries(SECTION.global, (reader) => {
      return { ...readGlobalType(reader), initial: readExpression(reader) };
    }),
    exports: entries(SECTION.export, (reader) => {
      return { name: reader.name(), kind: readKind(reader), index: reader.u32() };
    }),
    start: start && new ByteReader(start).u32(),
    elements: entries(SECTION.element, readElementSegment),
    data: entries(SECTION.data, readDataSegment),
    countsData: contentOf(SECTION.dataCount) !== undefined,
    customs: sections.flatMap(({ name, content }) => (name === undefined ? [] : { name, content })),
    decodedCode: code && { functions, content: code },
  };
}

/** Counts the functions that a module defines, without the cost of decoding them. */
export function countFunctions(wasm: Uint8Array): number {
  const section = readSections(wasm).find(({ id }) => id === SECTION.function);
  return section ? new ByteReader(section.content).u32() : 0;
}

/** Returns where each function's body starts, without the cost of decoding the rest. */
export function bodyOffsetsOf(wasm: Uint8Array): number[] {
  const content = readSections(wasm).find(({ id }) => id === SECTION.code)?.content;
  if (!content) return [];
  const reader = new ByteReader(wasm, content.byteOffset - wasm.byteOffset);
  return reader.vector(() => {
    const length = reader.u32();
    reader.skip(length);
    return reader.offset - length;
  });
}

function readFunctionType(reader: ByteReader): FunctionType {
  if (reader.byte() !== FUNCTION_FORM) {
    throw new MalformedModule("it declares a type that is not a function's");
  }
  const readType = () => readValueType(reader);
  return { params: reader.vector(readType), results: reader.vector(readType) };
}

function readTypeUse(reader: ByteReader, types: readonly FunctionType[]): TypeUse {
  const typeIndex = reader.u32();
  const type = types[typeIndex];
  if (type === undefined) throw new MalformedModule("a function has a type that is not declared");
  return { typeIndex, type };
}

function readTag(reader: ByteReader, types: readonly FunctionType[]): TypeUse {
  // The tag's attribute is always 0.
  reader.byte();
  return readTypeUse(reader, types);
}

function readKind(reader: ByteReader): ExternalKind {
  const kind = EXTERNAL_KINDS[reader.byte()];
  if (kind === undefined) throw new MalformedModule("an import or export is of no known kind");
  return kind;
}

function readLimits(reader: ByteReader): Limits {
  const flags = reader.u32();
  return {
    initial: reader.u64(),
    maximum: flags & LIMITS_FLAG.maximum ? reader.u64() : undefined,
    shared: (flags & LIMITS_FLAG.shared) !== 0,
    is64Bit: (flags & LIMITS_FLAG.is64Bit) !== 0,
  };
}

function readTable(reader: ByteReader): Table {
  const isFilled = reader.source[reader.offset] === FILLED_TABLE;
  if (isFilled) reader.skip(2);
  const table = { type: readValueType(reader), ...readLimits(reader) };
  return isFilled ? { ...table, fill: readExpression(reader) } : table;
}

function readGlobalType(reader: ByteReader): GlobalType {
  return { type: readValueType(reader), mutable: reader.byte() !== 0 };
}

function readImport(reader: ByteReader, types: readonly FunctionType[]): Import {
  const [module, name, kind] = [reader.name(), reader.name(), readKind(reader)];
  switch (kind) {
    case "function":
      return { module, name, kind, ...readTypeUse(reader, types) };
    case "tag":
      return { module, name, kind, ...readTag(reader, types) };
    case "table":
      return { module, name, kind, table: readTable(reader) };
    case "memory":
      return { module, name, kind, limits: readLimits(reader) };
    case "global":
      return { module, name, kind, global: readGlobalType(reader) };
  }
}

function readExpression(reader: ByteReader): Expression {
  const start = reader.offset;
  skipExpression(reader);
  return reader.since(start);
}

function readPlacement(reader: ByteReader, flags: number): Placement {
  const target = flags & SEGMENT_FLAG.explicit ? reader.u32() : 0;
  return { target, offset: readExpression(reader) };
}

function readElementSegment(reader: ByteReader): ElementSegment {
  const flags = reader.u32();
  const inactive = flags & SEGMENT_FLAG.explicit ? "declared" : "passive";
  const mode = flags & SEGMENT_FLAG.inactive ? inactive : readPlacement(reader, flags);
  const form = flags & SEGMENT_FLAG.expressions ? "expressions" : "indexes";
  const statesType = (flags & (SEGMENT_FLAG.inactive | SEGMENT_FLAG.explicit)) !== 0;
  // Indexes state their type as a byte that is always 0.
  if (statesType && form === "indexes") reader.byte();
  const type = statesType && form === "expressions" ? readValueType(reader) : "funcref";
  const count = reader.u32();
  const start = reader.offset;
  for (let left = count; left > 0; left--) {
    if (form === "indexes") reader.u32();
    else skipExpression(reader);
  }
  return { mode, type, form, count, items: reader.since(start) };
}

function readDataSegment(reader: ByteReader): DataSegment {
  const flags = reader.u32();
  const mode = flags & SEGMENT_FLAG.inactive ? "passive" : readPlacement(reader, flags);
  return { mode, bytes: reader.bytes(reader.u32()) };
}
