/** How many near misses an allocation looks at before it takes a block that is sure to fit. */
const MAX_CANDIDATES = 16;

function sizeClass(size: number): number {
  return 31 - Math.clz32(size);
}

/** The unused ranges of a heap. Adjacent ranges merge, and no operation slows down as ranges multiply. */
export class FreeSpace {
  private readonly endByStart = new Map<number, number>();
  private readonly startByEnd = new Map<number, number>();
  /** At index n, the starts of the ranges of 2^n up to 2^(n+1) bytes. */
  private readonly classes: (Set<number> | undefined)[] = [];

  add(address: number, size: number): void {
    const start = this.startByEnd.get(address) ?? address;
    const end = this.endByStart.get(address + size) ?? address + size;
    if (start < address) this.remove(start, address);
    if (end > address + size) this.remove(address + size, end);
    this.endByStart.set(start, end);
    this.startByEnd.set(end, start);
    const index = sizeClass(end - start);
    this.classes[index] = (this.classes[index] ?? new Set()).add(start);
  }

  take(size: number): number | undefined {
    for (let index = sizeClass(size); index < this.classes.length; index++) {
      let candidates = MAX_CANDIDATES;
      for (const start of this.classes[index] ?? []) {
        const end = this.endByStart.get(start) ?? start;
        if (end - start >= size) {
          this.remove(start, end);
          if (end - start > size) this.add(start + size, end - start - size);
          return start;
        }
        if (--candidates === 0) break;
      }
    }
    return undefined;
  }

  private remove(start: number, end: number): void {
    this.endByStart.delete(start);
    this.startByEnd.delete(end);
    this.classes[sizeClass(end - start)]?.delete(start);
  }
}
