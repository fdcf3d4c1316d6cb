import type { Folder } from "./folder.ts";

/** A descriptor, as the file that it has open sees it. */
export interface Sharer {
  /** The stored file is about to stop being what this one would see on a device. */
  fallBehind(contents: () => Uint8Array): void;
}

/**
 * What the descriptors of one file have in common. On LittleFS each starts from the file as of its last
 * close, and sees no other's writes. Storage still gets every write at once, so that none is lost.
 */
export class SharedFile {
  /** A file that has been removed lives on only in its descriptors. */
  isRemoved = false;
  private readonly sharers = new Set<Sharer>();
  /** Set while storage holds writes that are not closed. Bytes are copied only before they are lost. */
  private lastClosed: { size: number; bytes?: Uint8Array } | undefined;

  constructor(
    readonly folder: Folder,
    readonly path: string,
    /** Whether descriptors are kept apart as on LittleFS. Otherwise they only learn when they would be. */
    readonly isolates: boolean,
    /** Called when the next descriptor for this path must get a new `SharedFile`. */
    private readonly onUnused: () => void,
  ) {}

  join(sharer: Sharer): void {
    const { lastClosed } = this;
    this.sharers.add(sharer);
    if (lastClosed) sharer.fallBehind(() => lastClosed.bytes ?? this.stored(lastClosed.size));
  }

  leave(sharer: Sharer): void {
    this.sharers.delete(sharer);
    if (this.sharers.size === 0 && !this.isRemoved) this.onUnused();
  }

  /** Call before `writer` changes the stored file from that position on. */
  beforeChange(writer: Sharer, position: number): void {
    this.leaveBehind(writer);
    this.lastClosed ??= { size: this.folder.sizeOf(this.path) };
    const { lastClosed } = this;
    if (this.isolates && position < lastClosed.size)
      lastClosed.bytes ??= this.stored(lastClosed.size);
  }

  /** What storage holds is now the file as of its last close. */
  commit(): void {
    this.lastClosed = undefined;
  }

  beforeRemoval(): void {
    this.leaveBehind();
    this.isRemoved = true;
    this.onUnused();
  }

  private leaveBehind(except?: Sharer): void {
    for (const sharer of this.sharers)
      if (sharer !== except) sharer.fallBehind(() => this.stored());
  }

  /** The host may have removed the file meanwhile. */
  private stored(size?: number): Uint8Array {
    const { folder, path } = this;
    return folder.stat(path)?.kind === "file"
      ? folder.readFile(path).subarray(0, size)
      : new Uint8Array();
  }
}
