import type { HeapBlock } from "./memory-fault.ts";

/** Blocks are aligned to this. */
const GRANULE_SHIFT = 3;

/** Finds the block that an address lies in, or last lay in, in constant time. */
export class BlockIndex {
  private readonly byAddress = new Map<number, HeapBlock>();
  /** For each eight bytes from `start`: the address of the latest block that covered them, or zero. */
  private owners = new Uint32Array();

  /** No block lies below `start`. */
  constructor(readonly start: number) {}

  /** The block is found from `margin` bytes before it to as many after it. */
  add(block: HeapBlock, margin = 0): void {
    const { address, size } = block;
    const end = this.granuleOf(address + Math.max(size, 1) + margin - 1) + 1;
    if (end > this.owners.length) {
      const owners = new Uint32Array(2 * end);
      owners.set(this.owners);
      this.owners = owners;
    }
    this.owners.fill(address, this.granuleOf(address - margin), end);
    this.byAddress.set(address, block);
  }

  around(address: number): HeapBlock | undefined {
    const owner = address < this.start ? undefined : this.owners[this.granuleOf(address)];
    return owner ? this.byAddress.get(owner) : undefined;
  }

  live(): HeapBlock[] {
    return [...this.byAddress.values()].filter(({ isFreed }) => !isFreed);
  }

  private granuleOf(address: number): number {
    return (address - this.start) >>> GRANULE_SHIFT;
  }
}
