/** The outer layer of the WebAssembly binary format: sections, integers and names. */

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
} as const;

/** The magic number and the version. */
export const HEADER_BYTES = 8;

/** Reference types that a heap type follows. */
const TYPED_REFERENCES = [0x63, 0x64];

export class MalformedModule extends Error {}

export class ByteReader {
  constructor(
    private readonly source: Uint8Array,
    public offset = 0,
  ) {}

  get done(): boolean {
    return this.offset >= this.source.length;
  }

  byte(): number {
    const value = this.source[this.offset++];
    if (value === undefined) throw new MalformedModule("it ends in the middle of a section");
    return value;
  }

  /** An unsigned LEB128 integer. */
  u32(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    throw new MalformedModule("an integer is too long");
  }

  bytes(length: number): Uint8Array {
    if (length > this.source.length - this.offset) {
      throw new MalformedModule("it ends in the middle of a section");
    }
    this.offset += length;
    return this.source.subarray(this.offset - length, this.offset);
  }

  rest(): Uint8Array {
    return this.bytes(this.source.length - this.offset);
  }

  /** Gives its first byte. */
  valueType(): number {
    const code = this.byte();
    if (TYPED_REFERENCES.includes(code)) this.u32();
    return code;
  }

  name(): string {
    const { buffer, byteOffset, length } = this.bytes(this.u32());
    return Buffer.from(buffer, byteOffset, length).toString();
  }

  vector<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.u32(); left > 0; left--) items.push(readItem());
    return items;
  }
}

export interface Section {
  readonly id: number;
  /** Custom sections only. */
  readonly name?: string;
  /** What follows the id, the size and any name. */
  readonly content: Uint8Array;
  /** The whole section as it stands in the file. */
  readonly raw: Uint8Array;
}

/** Toolchains write about twenty. */
const MAX_SECTIONS = 10_000;

/** Splits a core module or a component. Throws `MalformedModule`. */
export function readSections(wasm: Uint8Array): Section[] {
  const reader = new ByteReader(wasm);
  reader.bytes(HEADER_BYTES);
  const sections: Section[] = [];
  while (!reader.done) {
    if (sections.length === MAX_SECTIONS) {
      throw new MalformedModule(`it has more than ${MAX_SECTIONS} sections`);
    }
    const start = reader.offset;
    const id = reader.byte();
    const body = new ByteReader(reader.bytes(reader.u32()));
    const name = id === SECTION.custom ? body.name() : undefined;
    sections.push({ id, name, content: body.rest(), raw: wasm.subarray(start, reader.offset) });
  }
  return sections;
}

export function encodeU32(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes.push((rest % 0x80) | 0x80);
  return Uint8Array.of(...bytes, rest);
}

export function encodeName(name: string): Uint8Array {
  const bytes = Buffer.from(name);
  return Buffer.concat([encodeU32(bytes.length), bytes]);
}

export function encodeVector(items: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([encodeU32(items.length), ...items]);
}

export function encodeSection(id: number, ...parts: Uint8Array[]): Uint8Array {
  const body = Buffer.concat(parts);
  return Buffer.concat([Uint8Array.of(id), encodeU32(body.length), body]);
}
