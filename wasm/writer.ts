import { encodeUtf8 } from "../support/bytes.ts";

const SHORT_RUN = 32;

/** Writes the integers, names and vectors of the binary format, into a buffer that grows. */
export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(64);

  byte(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /**
   * Writes a range of `source`. Most runs of instructions are short, and a view costs more than
   * copying those.
   */
  range(source: Uint8Array, start: number, end: number): this {
    if (end - start > SHORT_RUN) return this.bytes(source.subarray(start, end));
    for (let at = start; at < end; at++) this.byte(source[at] as number);
    return this;
  }

  /** Writes an unsigned LEB128 integer. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.byte((rest % 0x80) | 0x80);
    return this.byte(rest);
  }

  /** Writes a signed LEB128 integer. */
  signed(value: number): this {
    let rest = value;
    for (; rest >= 0x40 || rest < -0x40; rest = Math.floor(rest / 0x80)) {
      this.byte((rest & 0x7f) | 0x80);
    }
    return this.byte(rest & 0x7f);
  }

  /** Writes the bytes' length, then the bytes. */
  sized(bytes: Uint8Array): this {
    return this.unsigned(bytes.length).bytes(bytes);
  }

  name(name: string): this {
    return this.sized(encodeUtf8(name));
  }

  vector<Item>(items: readonly Item[], writeItem: (item: Item) => unknown): this {
    this.unsigned(items.length);
    for (const item of items) writeItem(item);
    return this;
  }

  /** Returns a view of what has been written. It is valid until the next write. */
  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Returns a copy of what has been written. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, this.buffer.length * 2));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
