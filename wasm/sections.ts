/** The outer layer of the binary format, which core modules and components share. */
import { concatBytes } from "../support/bytes.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { ByteWriter } from "./writer.ts";

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
  tag: 13,
} as const;

/** The magic number and the version. */
export const HEADER_BYTES = 8;

/** Toolchains write about twenty sections. */
const MAX_SECTIONS = 10_000;

export interface Section {
  readonly id: number;
  /** Custom sections only. */
  readonly name?: string;
  /** What follows the id, the size and any name. */
  readonly content: Uint8Array;
  /** The whole section as it stands in the file. */
  readonly raw: Uint8Array;
}

/** A component has layer 1 in the upper half of its version field. */
export function isComponent(wasm: Uint8Array): boolean {
  return wasm[6] === 1 && wasm[7] === 0;
}

/** Splits a core module or a component. Throws `MalformedModule`. */
export function readSections(wasm: Uint8Array): Section[] {
  const reader = new ByteReader(wasm);
  reader.skip(HEADER_BYTES);
  const sections: Section[] = [];
  while (!reader.done) {
    if (sections.length === MAX_SECTIONS) {
      throw new MalformedModule(`it has more than ${MAX_SECTIONS} sections`);
    }
    const start = reader.offset;
    const id = reader.byte();
    const body = new ByteReader(reader.bytes(reader.u32()));
    const name = id === SECTION.custom ? body.name() : undefined;
    sections.push({ id, name, content: body.rest(), raw: reader.since(start) });
  }
  return sections;
}

export function sizeWithoutDwarf(wasm: Uint8Array): number {
  const dwarf = readSections(wasm).filter(({ name }) => name?.startsWith(".debug_"));
  return dwarf.reduce((size, { raw }) => size - raw.length, wasm.length);
}

export function sectionHeader(id: number, contentBytes: number): Uint8Array {
  return new ByteWriter().byte(id).unsigned(contentBytes).finish();
}

export function encodeSection(id: number, content: Uint8Array): Uint8Array {
  return concatBytes([sectionHeader(id, content.length), content]);
}

export function encodeCustomSection(name: string, content: Uint8Array): Uint8Array {
  const label = new ByteWriter().name(name).finish();
  return concatBytes([
    sectionHeader(SECTION.custom, label.length + content.length),
    label,
    content,
  ]);
}

/** Returns a file with the header of `wasm`, and these encoded sections. */
export function joinSections(
  wasm: Uint8Array,
  sections: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  return concatBytes([wasm.subarray(0, HEADER_BYTES), ...sections]);
}
