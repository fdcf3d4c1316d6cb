import type { Folder } from "./folder.ts";

const BLOCK_BYTES = 4096;

/**
 * A file as of its last close, while storage holds later writes. A block is copied only before it is
 * overwritten, so an append costs nothing, and a small write to a large file little.
 */
export class LastClosed {
  private readonly size: number;
  /** Keyed by the position of the first byte. */
  private readonly blocks = new Map<number, Uint8Array>();

  constructor(
    private readonly folder: Folder,
    private readonly path: string,
    /** The app time of the first write since the close, in microseconds. */
    readonly unclosedSince: number,
  ) {
    this.size = folder.sizeOf(path);
  }

  /** Call before the stored bytes from `start` up to `end` are lost. */
  keep(start: number, end: number): void {
    const last = Math.min(end, this.size);
    if (start >= last) return;
    for (let at = start - (start % BLOCK_BYTES); at < last; at += BLOCK_BYTES) {
      if (this.blocks.has(at)) continue;
      const block = new Uint8Array(Math.min(BLOCK_BYTES, this.size - at));
      this.folder.read(this.path, at, block);
      this.blocks.set(at, block);
    }
  }

  contents(): Uint8Array {
    const { folder, path } = this;
    const bytes = new Uint8Array(this.size);
    // Another program may have removed the file from a data folder.
    if (folder.stat(path)?.kind === "file") folder.read(path, 0, bytes);
    for (const [at, block] of this.blocks) bytes.set(block, at);
    return bytes;
  }
}
