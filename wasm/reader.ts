import { decodeUtf8 } from "../support/bytes.ts";

export class MalformedModule extends Error {}

/** How many values that many bytes of LEB128 hold. Working out a power each time is slow. */
const SIGNED_RANGES = [0, 1, 2, 3, 4, 5].map((bytes) => 2 ** (7 * bytes));

const TRUNCATED = "it ends in the middle of a section";

/** Reads the integers, names and vectors of the binary format. Throws `MalformedModule`. */
export class ByteReader {
  constructor(
    readonly source: Uint8Array,
    public offset = 0,
  ) {}

  get done(): boolean {
    return this.offset >= this.source.length;
  }

  byte(): number {
    const value = this.source[this.offset++];
    if (value === undefined) throw new MalformedModule(TRUNCATED);
    return value;
  }

  /** Reads an unsigned LEB128 integer. */
  u32(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.continueInteger(first, 5);
  }

  /** Reads an unsigned LEB128 integer, which is exact up to 2^53. */
  u64(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.continueInteger(first, 10);
  }

  /** Reads a signed LEB128 integer of up to 33 bits. */
  s33(): number {
    const start = this.offset;
    const value = this.u32();
    const range = SIGNED_RANGES[this.offset - start] as number;
    return value >= range / 2 ? value - range : value;
  }

  bytes(length: number): Uint8Array {
    this.skip(length);
    return this.since(this.offset - length);
  }

  skip(length: number): void {
    if (length > this.source.length - this.offset) throw new MalformedModule(TRUNCATED);
    this.offset += length;
  }

  /** Returns the bytes that have been read from `start` on. */
  since(start: number): Uint8Array {
    return this.source.subarray(start, this.offset);
  }

  rest(): Uint8Array {
    return this.bytes(this.source.length - this.offset);
  }

  name(): string {
    return decodeUtf8(this.bytes(this.u32()));
  }

  vector<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.u32(); left > 0; left--) items.push(readItem());
    return items;
  }

  private continueInteger(first: number, maxBytes: number): number {
    let value = first & 0x7f;
    for (let count = 1, scale = 0x80; count < maxBytes; count++, scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new MalformedModule("an integer is too long");
  }
}
