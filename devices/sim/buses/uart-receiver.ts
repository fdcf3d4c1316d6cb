import type { Clock } from "../../clock.ts";

export const MAX_WAITING_BYTES = 65_536;

/** The firmware's ring buffer. */
const BUFFER_BYTES = 256;
/** 8N1: a start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/** The wire into a port and the buffer at its end. Arrivals are computed when the port is next used. */
export class UartReceiver {
  private baud: number | null = null;
  /** A view into a store with room after it, so that a send copies only its own bytes. */
  private waiting: Uint8Array = new Uint8Array();
  /** When the first waiting byte began to cross the wire. */
  private since = 0;
  private readonly buffer: number[] = [];
  private overruns = 0;

  constructor(private readonly clock: Clock) {}

  open(baud: number): void {
    this.baud = baud;
    this.since = this.clock.micros;
  }

  close(): void {
    this.settle();
    this.baud = null;
    this.buffer.length = 0;
  }

  /** Returns false, and sends nothing, if too much would be waiting. */
  send(data: Uint8Array): boolean {
    this.settle();
    if (this.waiting.length + data.length > MAX_WAITING_BYTES) return false;
    if (this.waiting.length === 0) this.since = this.clock.micros;
    this.append(data);
    return true;
  }

  take(maxBytes: number): Uint8Array {
    this.settle();
    return Uint8Array.from(this.buffer.splice(0, maxBytes));
  }

  state(): { baud: number | null; overruns: number } {
    this.settle();
    return { baud: this.baud, overruns: this.overruns };
  }

  private append(data: Uint8Array): void {
    const { waiting } = this;
    const length = waiting.length + data.length;
    if (waiting.byteOffset + length <= waiting.buffer.byteLength) {
      this.waiting = new Uint8Array(waiting.buffer, waiting.byteOffset, length);
    } else {
      this.waiting = new Uint8Array(2 * length).subarray(0, length);
      this.waiting.set(waiting);
    }
    this.waiting.set(data, waiting.length);
  }

  private settle(): void {
    if (this.baud === null || this.waiting.length === 0) return;
    const microsPerByte = (BITS_PER_BYTE * 1e6) / this.baud;
    const due = Math.floor((this.clock.micros - this.since) / microsPerByte + 1e-6);
    const arrived = Math.min(due, this.waiting.length);
    const kept = Math.min(arrived, BUFFER_BYTES - this.buffer.length);
    this.buffer.push(...this.waiting.subarray(0, kept));
    this.overruns += arrived - kept;
    this.waiting = this.waiting.subarray(arrived);
    this.since += arrived * microsPerByte;
  }
}
