import { DeviceError } from "../../../errno.ts";
import type { Folder } from "./folder.ts";
import { FILE_LIMITS } from "./quota.ts";

export interface OpenMode {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly create?: boolean;
  readonly truncate?: boolean;
}

const NOTHING = new Uint8Array(0);

/** A file and a position in it. A write is stored by the time it returns. */
export class OpenFile {
  position = 0;
  /**
   * Truncation waits for the first write or the close, as on LittleFS, so that a run killed in
   * between keeps the old contents.
   */
  private truncating: boolean;

  constructor(
    private readonly folder: Folder,
    private readonly path: string,
    private readonly mode: OpenMode,
  ) {
    if (mode.create && !folder.stat(path)) folder.writeFile(path, NOTHING);
    this.truncating = folder.sizeOf(path) > 0 && mode.truncate === true;
  }

  get size(): number {
    return this.truncating ? 0 : this.folder.sizeOf(this.path);
  }

  read(target: Uint8Array): number {
    if (!this.mode.read) throw new DeviceError("EACCES");
    const count = this.truncating ? 0 : this.folder.read(this.path, this.position, target);
    this.position += count;
    return count;
  }

  write(data: Uint8Array): number {
    if (!this.mode.write) throw new DeviceError("EACCES");
    if (this.mode.append) this.position = this.size;
    if (this.truncating && this.position === 0) {
      this.folder.writeFile(this.path, data);
      this.truncating = false;
    } else {
      this.sync();
      this.folder.write(this.path, this.position, data);
    }
    this.position += data.length;
    return data.length;
  }

  seek(position: number): void {
    if (position < 0 || position > FILE_LIMITS.fileBytes) throw new DeviceError("EINVAL");
    this.position = position;
  }

  /** Carries out a truncation that no write has. */
  sync(): void {
    if (this.truncating && this.folder.stat(this.path)) this.folder.writeFile(this.path, NOTHING);
    this.truncating = false;
  }
}
