import { indexOfByte } from "../../host-bindings/search-bytes.ts";
import type { SanitizedLayout } from "./layout.ts";

const USABLE = 0xff;

/** Says which bytes the app may use. At first that is none. `wasm/passes/sanitize.ts` reads it too. */
export class Shadow {
  private readonly bytes: Uint8Array;

  constructor(memory: WebAssembly.Memory, { shadowBase }: SanitizedLayout) {
    this.bytes = new Uint8Array(memory.buffer, shadowBase, shadowBase);
  }

  allow(start: number, end: number): void {
    this.bytes.fill(USABLE, start, end);
  }

  forbid(start: number, end: number): void {
    this.bytes.fill(0, start, end);
  }

  /** Returns the first address of the range that the app may not use, if there is one. */
  firstForbidden(start: number, length: number): number | undefined {
    const part = this.bytes.subarray(start, start + length);
    const index = indexOfByte(part, 0);
    if (index >= 0) return start + index;
    return part.length < length ? start + part.length : undefined;
  }
}
