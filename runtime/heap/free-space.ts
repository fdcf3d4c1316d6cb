import { bisect } from "../../support/lists.ts";

interface Gap {
  readonly start: number;
  readonly size: number;
  /** Among the gaps of the same size. */
  older: Gap | undefined;
  newer: Gap | undefined;
}

/** The unused ranges of a heap. Adjacent ranges merge, and no operation slows down as ranges multiply. */
export class FreeSpace {
  private readonly byStart = new Map<number, Gap>();
  private readonly byEnd = new Map<number, Gap>();
  private readonly newestBySize = new Map<number, Gap>();
  /** Each size that a gap has, rising. 16 MiB has room for about 2,000 different ones. */
  private readonly sizes: number[] = [];

  add(address: number, bytes: number): void {
    const [before, after] = [this.byEnd.get(address), this.byStart.get(address + bytes)];
    if (before) this.remove(before);
    if (after) this.remove(after);
    const start = before?.start ?? address;
    const size = (before?.size ?? 0) + bytes + (after?.size ?? 0);
    const older = this.newestBySize.get(size);
    const gap = { start, size, older, newer: undefined };
    if (older) older.newer = gap;
    else this.sizes.splice(this.rankOf(size), 0, size);
    this.newestBySize.set(size, gap);
    this.byStart.set(start, gap);
    this.byEnd.set(start + size, gap);
  }

  /** The start of the smallest gap that is large enough, and of those the newest, as WAMR chooses. */
  bestFit(bytes: number): number | undefined {
    const size = this.sizes[this.rankOf(bytes)];
    return size === undefined ? undefined : this.newestBySize.get(size)?.start;
  }

  /** Zero if no gap starts there. */
  sizeAt(start: number): number {
    return this.byStart.get(start)?.size ?? 0;
  }

  /** Uses up the front of the gap that starts there. */
  take(start: number, bytes: number): void {
    const gap = this.byStart.get(start) as Gap;
    this.remove(gap);
    if (gap.size > bytes) this.add(start + bytes, gap.size - bytes);
  }

  private remove({ start, size, older, newer }: Gap): void {
    this.byStart.delete(start);
    this.byEnd.delete(start + size);
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else if (older) this.newestBySize.set(size, older);
    else {
      this.newestBySize.delete(size);
      this.sizes.splice(this.rankOf(size), 1);
    }
  }

  /** How many of the sizes are smaller. */
  private rankOf(size: number): number {
    return bisect(this.sizes, (each) => each >= size);
  }
}
