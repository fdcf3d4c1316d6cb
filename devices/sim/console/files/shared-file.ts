import type { Clock } from "../../../clock.ts";
import type { Folder } from "./folder.ts";
import { LastClosed } from "./last-closed.ts";

/** A descriptor, as the file that it has open sees it. */
export interface Sharer {
  /** The stored file is about to stop being what this one would see on a device. */
  fallBehind(contents: () => Uint8Array): void;
}

export interface SharingRules {
  readonly clock: Clock;
  /** Whether descriptors are kept apart as on LittleFS. Otherwise they only learn when they would be. */
  readonly isolates: boolean;
  /** Called after each step that a power cut can follow. */
  onStep(action: "create" | "write" | "close"): void;
  /** Called when the next descriptor for this path must get a new `SharedFile`. */
  onUnused(): void;
}

/**
 * What the descriptors of one file have in common. On LittleFS each starts from the file as of its last
 * close, and sees no other's writes. Storage still gets every write at once, so that none is lost when
 * the host is killed, and a power cut takes them back.
 */
export class SharedFile {
  /** A file that has been removed lives on only in its descriptors. */
  isRemoved = false;
  private readonly sharers = new Set<Sharer>();
  /** Set while storage holds writes that are not closed. */
  private lastClosed: LastClosed | undefined;
  /** The descriptor that made those writes has gone with its app. */
  private isAbandoned = false;

  constructor(
    readonly folder: Folder,
    readonly path: string,
    readonly rules: SharingRules,
  ) {}

  /** The app time of the oldest write that a power cut would lose, in microseconds. */
  get unclosedSince(): number | undefined {
    return this.lastClosed?.unclosedSince;
  }

  join(sharer: Sharer): void {
    const { lastClosed } = this;
    this.sharers.add(sharer);
    if (lastClosed && !this.isAbandoned) sharer.fallBehind(() => lastClosed.contents());
  }

  leave(sharer: Sharer): void {
    this.sharers.delete(sharer);
    this.releaseIfUnused();
  }

  /** Calls `store`, with which `writer` changes the stored bytes from `start` up to `end`, or throws. */
  change(writer: Sharer, store: () => void, start = 0, end = Number.POSITIVE_INFINITY): void {
    const { folder, path, rules } = this;
    const lastClosed = this.lastClosed ?? new LastClosed(folder, path, rules.clock.micros);
    this.leaveBehind(writer);
    lastClosed.keep(start, end);
    store();
    this.lastClosed = lastClosed;
    this.isAbandoned = false;
  }

  /** What storage holds is now the file as of its last close. */
  commit(): void {
    this.lastClosed = undefined;
    this.releaseIfUnused();
  }

  /** The firmware does not close the files of an app that ends, so a power cut still loses its writes. */
  abandon(): void {
    this.isAbandoned = true;
  }

  /** Puts the file back as it was at its last close. */
  rollBack(): void {
    const { folder, path, lastClosed } = this;
    if (lastClosed && folder.stat(path)?.kind === "file")
      folder.restore(path, lastClosed.contents());
  }

  beforeRemoval(): void {
    this.leaveBehind();
    this.isRemoved = true;
    this.rules.onUnused();
  }

  private releaseIfUnused(): void {
    if (this.sharers.size === 0 && !this.lastClosed && !this.isRemoved) this.rules.onUnused();
  }

  private leaveBehind(except?: Sharer): void {
    for (const sharer of this.sharers)
      if (sharer !== except) sharer.fallBehind(() => this.stored());
  }

  /** The host may have removed the file meanwhile. */
  private stored(): Uint8Array {
    const { folder, path } = this;
    return folder.stat(path)?.kind === "file" ? folder.readFile(path) : new Uint8Array();
  }
}
