import { PAGE_BYTES } from "../../wasm/module.ts";

type Range = readonly [start: number, end: number];

const MOST_SPARE = 8;

interface Loan {
  readonly memory: WebAssembly.Memory;
  /** All that the run may have written. Undefined if that is not known. */
  written(): readonly Range[] | undefined;
}

/**
 * Lends memories to one run after another. A sanitized app's memory is tens of megabytes, and making it and
 * collecting it would take ten times as long as a short run.
 */
export class MemoryPool {
  private readonly spare: WebAssembly.Memory[] = [];
  private readonly loans: Loan[] = [];

  /** Returns a memory of zeros, which cannot grow. */
  lend(pages: number, written: Loan["written"]): WebAssembly.Memory {
    const at = this.spare.findIndex(({ buffer }) => buffer.byteLength === pages * PAGE_BYTES);
    const [memory = new WebAssembly.Memory({ initial: pages, maximum: pages })] =
      at < 0 ? [] : this.spare.splice(at, 1);
    if (this.loans.length < MOST_SPARE) this.loans.push({ memory, written });
    return memory;
  }

  /** Call only when every device that was lent a memory has closed. */
  takeBack(): void {
    for (const { memory, written } of this.loans.splice(0)) {
      const ranges = written();
      if (!ranges) continue;
      const bytes = new Uint8Array(memory.buffer);
      for (const [start, end] of ranges) bytes.fill(0, start, end);
      if (this.spare.push(memory) > MOST_SPARE) this.spare.shift();
    }
  }
}
