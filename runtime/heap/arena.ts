import { FreeSpace } from "./free-space.ts";

const ALIGNMENT = 8;

/** In bytes. */
export interface BlockFormat {
  /** Set aside before each block's address. */
  readonly header: number;
  /** With the header. A gap that would be left smaller goes to the block before it. */
  readonly smallest: number;
}

export const PLAIN_BLOCKS: BlockFormat = { header: 0, smallest: ALIGNMENT };

/** With these, an arena gives the addresses that WAMR's `ems_alloc.c` does. */
export const WAMR_BLOCKS: BlockFormat = { header: 4, smallest: 16 };

/** Places blocks in ranges of memory. It never touches that memory, so a guest cannot corrupt it. */
export class Arena {
  private readonly space = new FreeSpace();
  /** With their headers, by address. */
  private readonly sizes = new Map<number, number>();

  constructor(private readonly format: BlockFormat) {}

  /** `start` is aligned. The first header is placed so that the address after it is too. */
  add(start: number, bytes: number): void {
    const { header } = this.format;
    const usable = Math.floor((bytes - header) / ALIGNMENT) * ALIGNMENT;
    if (usable > 0) this.space.add(start + header, usable);
  }

  take(bytes: number): number | undefined {
    const { header, smallest } = this.format;
    const wanted = Math.max(this.sizeFor(bytes), smallest);
    const start = this.space.bestFit(wanted);
    if (start === undefined) return undefined;
    const room = this.space.sizeAt(start);
    const size = room - wanted < smallest ? room : wanted;
    this.space.take(start, size);
    this.sizes.set(start + header, size);
    return start + header;
  }

  /** Makes a block hold that many bytes where it is, if it can. A block never shrinks. */
  stretch(address: number, bytes: number): boolean {
    const size = this.sizes.get(address) as number;
    const more = this.sizeFor(bytes) - size;
    if (more <= 0) return true;
    const end = address - this.format.header + size;
    if (this.space.sizeAt(end) < more) return false;
    this.space.take(end, more);
    this.sizes.set(address, size + more);
    return true;
  }

  give(address: number): void {
    this.space.add(address - this.format.header, this.sizes.get(address) as number);
    this.sizes.delete(address);
  }

  /** How many bytes a block can hold. */
  capacityOf(address: number): number {
    return (this.sizes.get(address) as number) - this.format.header;
  }

  private sizeFor(bytes: number): number {
    return Math.ceil((bytes + this.format.header) / ALIGNMENT) * ALIGNMENT;
  }
}
