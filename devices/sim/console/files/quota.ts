import { DeviceError } from "../../../errno.ts";
import type { Path, Volume } from "./volume.ts";

export const FILE_LIMITS = {
  /** The limit on all apps' files together, on a board that states no size of its own. */
  totalBytes: 256 * 1024 * 1024,
  fileBytes: 64 * 1024 * 1024,
  /** Files and folders together. */
  entries: 10_000,
  /** Names in one path. */
  depth: 16,
  nameBytes: 255,
} as const;

export interface Usage {
  readonly bytes: number;
  readonly entries: number;
}

/** The space under one folder of a volume. What is there already is counted on first use. */
export class Quota {
  /** A fault: nothing can be created or written, however little is stored. */
  full = false;
  private counted: Usage | undefined;

  constructor(
    private readonly volume: Volume,
    private readonly base: Path,
    readonly totalBytes: number = FILE_LIMITS.totalBytes,
  ) {}

  get used(): Usage {
    this.counted ??= this.volume.stat(this.base) ? this.count(this.base) : { bytes: 0, entries: 0 };
    return this.counted;
  }

  /** Calls `change` and counts the space that it takes or frees. Throws if there is not enough. */
  spend(moreBytes: number, moreEntries: number, change: () => void): void {
    const bytes = this.used.bytes + moreBytes;
    const entries = this.used.entries + moreEntries;
    if (
      (moreBytes > 0 && (this.full || bytes > this.totalBytes)) ||
      (moreEntries > 0 && (this.full || entries > FILE_LIMITS.entries))
    ) {
      throw new DeviceError("ENOSPC", "storage is full");
    }
    this.charge(moreBytes, moreEntries, change);
  }

  /** As `spend`, whether or not there is room. */
  charge(moreBytes: number, moreEntries: number, change: () => void): void {
    const { bytes, entries } = this.used;
    change();
    this.counted = { bytes: bytes + moreBytes, entries: entries + moreEntries };
  }

  private count(folder: Path): Usage {
    let [bytes, entries] = [0, 0];
    for (const { name, kind, size } of this.volume.list(folder)) {
      const inside = kind === "folder" ? this.count([...folder, name]) : undefined;
      bytes += inside?.bytes ?? size;
      entries += 1 + (inside?.entries ?? 0);
    }
    return { bytes, entries };
  }
}
