import { DeviceError } from "../../../errno.ts";
import type { Workload } from "../../../workload.ts";
import { Folder } from "./folder.ts";
import { MemoryVolume } from "./memory-volume.ts";
import { FILE_LIMITS, Quota } from "./quota.ts";
import type { SharedFile, Sharer } from "./shared-file.ts";

export interface OpenMode {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly create?: boolean;
  readonly truncate?: boolean;
}

const NOTHING = new Uint8Array(0);
const COPY = "copy";

/** A file and a position in it. A write is stored by the time it returns, unless it goes to a copy. */
export class OpenFile implements Sharer {
  position = 0;
  /** Where it reads and writes: the stored file, or a copy of its own. */
  private folder: Folder;
  private path: string;
  /**
   * Truncation waits for the first write or the close, as on LittleFS, so that a run killed in
   * between keeps the old contents.
   */
  private truncating: boolean;
  private hasChanges: boolean;
  private isBehind = false;

  constructor(
    private readonly shared: SharedFile,
    private readonly mode: OpenMode,
    /** Called on each use while a device would show it other contents than storage has. */
    private readonly onBehind: () => void,
    private readonly workload: Workload,
  ) {
    const { folder, path } = shared;
    this.folder = folder;
    this.path = path;
    if (mode.create && !folder.stat(path)) {
      folder.writeFile(path, NOTHING);
      shared.rules.onStep("create");
    }
    const stored = folder.sizeOf(path);
    shared.join(this);
    this.truncating =
      mode.truncate === true && (this.isOnCopy ? this.folder.sizeOf(COPY) : stored) > 0;
    this.hasChanges = this.truncating;
  }

  get size(): number {
    return this.truncating ? 0 : this.folder.sizeOf(this.path);
  }

  private get isOnCopy(): boolean {
    return this.folder !== this.shared.folder;
  }

  read(target: Uint8Array): number {
    if (!this.mode.read) throw new DeviceError("EACCES");
    if (this.isBehind) this.onBehind();
    const count = this.truncating ? 0 : this.folder.read(this.path, this.position, target);
    this.position += count;
    return count;
  }

  write(data: Uint8Array): number {
    if (!this.mode.write) throw new DeviceError("EACCES");
    if (this.isBehind) this.onBehind();
    if (this.mode.append) this.position = this.size;
    if (this.truncating && this.position === 0) this.replace(data);
    else {
      if (this.truncating) this.replace(NOTHING);
      const { position } = this;
      const store = (): void => this.folder.write(this.path, position, data);
      if (this.isOnCopy) store();
      else this.shared.change(this, store, position, position + data.length);
    }
    this.hasChanges = true;
    this.position += data.length;
    this.shared.rules.onStep("write");
    return data.length;
  }

  seek(position: number): void {
    if (position < 0 || position > FILE_LIMITS.fileBytes) throw new DeviceError("EINVAL");
    this.position = position;
  }

  fallBehind(contents: () => Uint8Array): void {
    if (this.isBehind) return;
    this.isBehind = true;
    if (!this.shared.rules.isolates) return;
    const volume = new MemoryVolume();
    this.folder = new Folder(volume, [COPY], new Quota(volume, [COPY]));
    this.path = COPY;
    this.folder.writeFile(COPY, contents());
  }

  close(): void {
    const { shared } = this;
    try {
      if (this.save()) {
        shared.commit();
        shared.rules.onStep("close");
      }
    } finally {
      this.abandon(false);
    }
  }

  /**
   * Lets go without a close, since the app has ended. Without `keeps`, what storage has not got yet is
   * dropped: a truncation, or a copy.
   */
  abandon(keeps: boolean): void {
    const { shared } = this;
    try {
      if (keeps) this.save();
    } finally {
      if (this.hasChanges && !this.isOnCopy) shared.abandon();
      shared.leave(this);
    }
  }

  /** Gives storage what it has not got yet. Returns false if this descriptor has not changed the file. */
  private save(): boolean {
    const { shared } = this;
    if (!this.hasChanges || shared.isRemoved || !shared.folder.stat(shared.path)) return false;
    if (this.truncating) this.replace(NOTHING);
    this.workload.flashCommit(this.size);
    if (this.isOnCopy) {
      shared.change(this, () => shared.folder.writeFile(shared.path, this.folder.readFile(COPY)));
      shared.abandon();
    }
    return true;
  }

  private replace(data: Uint8Array): void {
    const store = (): void => this.folder.writeFile(this.path, data);
    if (this.isOnCopy || !this.folder.stat(this.path)) store();
    else this.shared.change(this, store);
    this.truncating = false;
  }
}
