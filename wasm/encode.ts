/** The one encoder. Custom sections go last, in their order. */
import { FILLED_TABLE, FUNCTION_FORM, LIMITS_FLAG, SEGMENT_FLAG } from "./decode.ts";
import {
  type DataSegment,
  type ElementSegment,
  EXTERNAL_KINDS,
  type GlobalType,
  type Import,
  type Limits,
  type Module,
  type Placement,
  type Table,
  type TypeUse,
} from "./module.ts";
import { encodeCustomSection, joinSections, SECTION, sectionHeader } from "./sections.ts";
import { type FunctionType, type ValueType, writeValueType } from "./types.ts";
import { ByteWriter } from "./writer.ts";

const HEADER = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

export function encodeModule(module: Module): Uint8Array<ArrayBuffer> {
  const { functions, decodedCode, start, data } = module;
  const sections = [
    listSection(SECTION.type, module.types, writeFunctionType),
    listSection(SECTION.import, module.imports, writeImport),
    listSection(SECTION.function, functions, (out, { typeIndex }) => out.unsigned(typeIndex)),
    listSection(SECTION.table, module.tables, writeTable),
    listSection(SECTION.memory, module.memories, writeLimits),
    listSection(SECTION.tag, module.tags, writeTag),
    listSection(SECTION.global, module.globals, (out, global) => {
      writeGlobalType(out, global).bytes(global.initial);
    }),
    listSection(SECTION.export, module.exports, (out, { name, kind, index }) => {
      out.name(name).byte(EXTERNAL_KINDS.indexOf(kind)).unsigned(index);
    }),
    numberSection(SECTION.start, start),
    listSection(SECTION.element, module.elements, writeElementSegment),
    numberSection(SECTION.dataCount, module.countsData ? data.length : undefined),
    decodedCode?.functions === functions
      ? section(SECTION.code, decodedCode.content)
      : listSection(SECTION.code, functions, (out, { body }) => out.sized(body)),
    listSection(SECTION.data, data, writeDataSegment),
    ...module.customs.map(({ name, content }) => encodeCustomSection(name, content)),
  ];
  return joinSections(HEADER, sections.flat());
}

/** Returns a section in parts, so that the content is copied only once. */
function section(id: number, content: Uint8Array): Uint8Array[] {
  return [sectionHeader(id, content.length), content];
}

function listSection<Item>(
  id: number,
  items: readonly Item[],
  write: (out: ByteWriter, item: Item) => unknown,
): Uint8Array[] {
  if (items.length === 0) return [];
  const out = new ByteWriter();
  return section(id, out.vector(items, (item) => write(out, item)).view());
}

function numberSection(id: number, value: number | undefined): Uint8Array[] {
  if (value === undefined) return [];
  return section(id, new ByteWriter().unsigned(value).finish());
}

function writeFunctionType(out: ByteWriter, { params, results }: FunctionType): void {
  const writeType = (type: ValueType): void => writeValueType(out, type);
  out.byte(FUNCTION_FORM).vector(params, writeType).vector(results, writeType);
}

function writeTag(out: ByteWriter, { typeIndex }: TypeUse): void {
  out.byte(0).unsigned(typeIndex);
}

function writeLimits(out: ByteWriter, { initial, maximum, shared, is64Bit }: Limits): void {
  const bounded = maximum === undefined ? 0 : LIMITS_FLAG.maximum;
  out.byte(bounded | (shared ? LIMITS_FLAG.shared : 0) | (is64Bit ? LIMITS_FLAG.is64Bit : 0));
  out.unsigned(initial);
  if (maximum !== undefined) out.unsigned(maximum);
}

function writeTable(out: ByteWriter, table: Table): void {
  if (table.fill) out.byte(FILLED_TABLE).byte(0);
  writeValueType(out, table.type);
  writeLimits(out, table);
  if (table.fill) out.bytes(table.fill);
}

function writeGlobalType(out: ByteWriter, { type, mutable }: GlobalType): ByteWriter {
  writeValueType(out, type);
  return out.byte(Number(mutable));
}

function writeImport(out: ByteWriter, entry: Import): void {
  out.name(entry.module).name(entry.name).byte(EXTERNAL_KINDS.indexOf(entry.kind));
  if (entry.kind === "function") out.unsigned(entry.typeIndex);
  else if (entry.kind === "tag") writeTag(out, entry);
  else if (entry.kind === "table") writeTable(out, entry.table);
  else if (entry.kind === "memory") writeLimits(out, entry.limits);
  else writeGlobalType(out, entry.global);
}

/** The short form, which is all that an engine without bulk memory reads, is used where it can be. */
function writePlacement(out: ByteWriter, flags: number, { target, offset }: Placement): void {
  out.byte(flags);
  if (flags & SEGMENT_FLAG.explicit) out.unsigned(target);
  out.bytes(offset);
}

function writeElementSegment(out: ByteWriter, segment: ElementSegment): void {
  const { mode, type, form, count, items } = segment;
  const isActive = typeof mode === "object";
  const isExplicit = isActive ? mode.target !== 0 || type !== "funcref" : mode === "declared";
  const flags =
    (isExplicit ? SEGMENT_FLAG.explicit : 0) | (form === "indexes" ? 0 : SEGMENT_FLAG.expressions);
  if (isActive) writePlacement(out, flags, mode);
  else out.byte(flags | SEGMENT_FLAG.inactive);
  if (isExplicit || !isActive) {
    if (form === "indexes") out.byte(0);
    else writeValueType(out, type);
  }
  out.unsigned(count).bytes(items);
}

function writeDataSegment(out: ByteWriter, { mode, bytes }: DataSegment): void {
  if (mode === "passive") out.byte(SEGMENT_FLAG.inactive);
  else writePlacement(out, mode.target === 0 ? 0 : SEGMENT_FLAG.explicit, mode);
  out.sized(bytes);
}
