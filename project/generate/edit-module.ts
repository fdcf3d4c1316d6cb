/** Small changes to a compiled module. None touches its code, so debug information stays true. */
import type { ModuleExport } from "../../manifest/module-shape.ts";
import {
  ByteReader,
  encodeName,
  encodeSection,
  encodeU32,
  encodeVector,
  HEADER_BYTES,
  readSections,
  SECTION,
} from "../../support/wasm-binary.ts";

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

const DATA_COUNT = 12;
const TAG = 13;
/** The order that sections stand in, which is not that of their ids. */
const ORDER = [1, 2, 3, 4, 5, TAG, 6, 7, 8, 9, DATA_COUNT, 10, 11];
const EXPORT_KINDS = ["function", "table", "memory", "global", "tag"];
const [I32_CONST, END] = [0x41, 0x0b];
const [ACTIVE, PASSIVE] = [0, 1];

function contentOf(wasm: Uint8Array, id: number): Uint8Array | undefined {
  return readSections(wasm).find((section) => section.id === id)?.content;
}

export function withExports(wasm: Uint8Array, exports: readonly ModuleExport[]): Uint8Array {
  const entries = exports.map(({ name, kind, index }) =>
    Buffer.concat([encodeName(name), Uint8Array.of(EXPORT_KINDS.indexOf(kind)), encodeU32(index)]),
  );
  return withSection(wasm, SECTION.export, encodeVector(entries));
}

export function withMemory(wasm: Uint8Array, initialPages: number, mostPages: number): Uint8Array {
  const limits = Buffer.concat([Uint8Array.of(1), encodeU32(initialPages), encodeU32(mostPages)]);
  return withSection(wasm, SECTION.memory, encodeVector([limits]));
}

/** The module with these segments after its own, or in their place. */
export function withSegments(
  wasm: Uint8Array,
  segments: readonly Segment[],
  own: "keep" | "replace",
): Uint8Array {
  const kept = own === "keep" ? contentOf(wasm, SECTION.data) : undefined;
  const reader = new ByteReader(kept ?? encodeU32(0));
  const count = encodeU32(reader.u32() + segments.length);
  const added = segments.flatMap(({ address, bytes }) => [
    Uint8Array.of(ACTIVE, I32_CONST, ...encodeAddress(address), END),
    encodeU32(bytes.length),
    bytes,
  ]);
  const edited = withSection(wasm, SECTION.data, Buffer.concat([count, reader.rest(), ...added]));
  return contentOf(wasm, DATA_COUNT) ? withSection(edited, DATA_COUNT, count) : edited;
}

/** One past the last byte that the data section sets, as far as its offsets are plain numbers. */
export function endOfData(wasm: Uint8Array): number {
  const reader = new ByteReader(contentOf(wasm, SECTION.data) ?? encodeU32(0));
  let end = 0;
  for (let left = reader.u32(); left > 0; left--) {
    const mode = reader.u32();
    if (mode > PASSIVE) reader.u32();
    const address = mode === PASSIVE ? undefined : readConstant(reader);
    const { length } = reader.bytes(reader.u32());
    if (address !== undefined) end = Math.max(end, address + length);
  }
  return end;
}

/** The globals that wasm-ld writes, all of which are addresses. */
export function linkerGlobals(wasm: Uint8Array): { isMutable: boolean; value?: number }[] {
  const reader = new ByteReader(contentOf(wasm, SECTION.global) ?? encodeU32(0));
  return reader.vector(() => {
    const [, mutability] = reader.bytes(2);
    return { isMutable: mutability === 1, value: readConstant(reader) };
  });
}

/** A one-instruction expression. Addresses are never negative, so they read as unsigned. */
function readConstant(reader: ByteReader): number | undefined {
  const [opcode, operand] = [reader.byte(), reader.u32(), reader.byte()];
  return opcode === I32_CONST ? operand : undefined;
}

/** As a signed LEB128, where a set bit 6 in the last byte would be the sign. */
function encodeAddress(address: number): number[] {
  const bytes = [...encodeU32(address)];
  const last = bytes.pop() as number;
  return last & 0x40 ? [...bytes, last | 0x80, 0] : [...bytes, last];
}

function withSection(wasm: Uint8Array, id: number, content: Uint8Array): Uint8Array {
  const sections = readSections(wasm).filter((section) => section.id !== id);
  const after = sections.findLastIndex(
    (section) => section.id !== SECTION.custom && ORDER.indexOf(section.id) < ORDER.indexOf(id),
  );
  const parts = sections.map(({ raw }) => raw).toSpliced(after + 1, 0, encodeSection(id, content));
  return new Uint8Array(Buffer.concat([wasm.subarray(0, HEADER_BYTES), ...parts]));
}
