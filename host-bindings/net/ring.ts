import { viewOf } from "../../support/bytes.ts";
import type { GuestMemory } from "../memory.ts";

export const RING_HEADER_BYTES = 16;

const OFFSET = { written: 0, read: 4, capacity: 8 } as const;
const LENGTH_BYTES = 2;

/**
 * A ring of messages in an app's memory, each a u16 length and its bytes. The app can write anything
 * in the header, so the capacity is kept here and the indices are only ever taken modulo it.
 */
export class Ring {
  private readonly capacity: number;

  /** Starts with an empty ring. */
  constructor(
    private readonly memory: GuestMemory,
    private readonly address: number,
    totalBytes: number,
  ) {
    this.capacity = totalBytes - RING_HEADER_BYTES;
    viewOf(memory.bytes(address, RING_HEADER_BYTES).fill(0)).setUint32(
      OFFSET.capacity,
      this.capacity,
      true,
    );
  }

  /** Returns the oldest whole message, which stays in the ring until `drop`. */
  peek(): Uint8Array | undefined {
    const used = this.used();
    if (used < LENGTH_BYTES || used > this.capacity) return undefined;
    const start = this.index("read");
    const length = viewOf(this.copyOut(start, LENGTH_BYTES)).getUint16(0, true);
    return used < LENGTH_BYTES + length ? undefined : this.copyOut(start + LENGTH_BYTES, length);
  }

  drop(message: Uint8Array): void {
    this.advance("read", message);
  }

  /** Appends a message. Returns false if there is no room. */
  put(message: Uint8Array): boolean {
    if (this.used() + LENGTH_BYTES + message.length > this.capacity) return false;
    const start = this.index("written");
    this.copyIn(start, Uint8Array.of(message.length & 0xff, message.length >> 8));
    this.copyIn(start + LENGTH_BYTES, message);
    this.advance("written", message);
    return true;
  }

  private used(): number {
    return (this.index("written") - this.index("read")) >>> 0;
  }

  private index(which: "written" | "read"): number {
    return this.memory.view(this.address, RING_HEADER_BYTES).getUint32(OFFSET[which], true);
  }

  private advance(which: "written" | "read", message: Uint8Array): void {
    const next = this.index(which) + LENGTH_BYTES + message.length;
    this.memory.view(this.address, RING_HEADER_BYTES).setUint32(OFFSET[which], next >>> 0, true);
  }

  /** Returns the ring's bytes from `start`, in two parts because they may wrap. */
  private range(start: number, length: number): [Uint8Array, Uint8Array] {
    const data = this.memory.bytes(this.address + RING_HEADER_BYTES, this.capacity);
    const head = data.subarray(start % this.capacity).subarray(0, length);
    return [head, data.subarray(0, length - head.length)];
  }

  private copyIn(start: number, bytes: Uint8Array): void {
    const [head, tail] = this.range(start, bytes.length);
    head.set(bytes.subarray(0, head.length));
    tail.set(bytes.subarray(head.length));
  }

  private copyOut(start: number, length: number): Uint8Array {
    const [head, tail] = this.range(start, length);
    const bytes = new Uint8Array(length);
    bytes.set(head);
    bytes.set(tail, head.length);
    return bytes;
  }
}
