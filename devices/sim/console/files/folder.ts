import { nameLength } from "../../../../support/byte-names.ts";
import { DeviceError } from "../../../errno.ts";
import { FILE_LIMITS, type Quota } from "./quota.ts";
import type { Entry, Path, Volume } from "./volume.ts";

/** What was done to a file or folder. `data` is valid only during the callback. */
export interface Change {
  readonly action: "replace" | "write" | "remove" | "mkdir";
  readonly path: string;
  readonly position?: number;
  readonly data?: Uint8Array;
}

/**
 * A folder that nothing leads out of, with the rules and limits of a device's file system. Paths
 * are relative, with `/` between names. Failures are `DeviceError`s.
 */
export class Folder {
  constructor(
    private readonly volume: Volume,
    private readonly base: Path,
    readonly quota: Quota,
    private readonly onChange?: (change: Change) => void,
  ) {}

  stat(path: string): Entry | undefined {
    const full = this.resolve(path);
    const entry = this.volume.stat(full);
    // The folder itself is made only when something is put in it.
    return entry ?? (this.isBase(full) ? { name: "", kind: "folder", size: 0 } : undefined);
  }

  /** Lists a folder's entries in the order of their names. */
  list(path = ""): Entry[] {
    if (this.existing(path).kind !== "folder") throw new DeviceError("ENOTDIR", "not a folder");
    const full = this.resolve(path);
    const entries = this.volume.stat(full) ? this.volume.list(full) : [];
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Lists every file below a folder, by its path. */
  walk(path = ""): { path: string; size: number }[] {
    return this.list(path).flatMap(({ name, kind, size }) => {
      const inner = path === "" ? name : `${path}/${name}`;
      return kind === "folder" ? this.walk(inner) : { path: inner, size };
    });
  }

  sizeOf(path: string): number {
    const { kind, size } = this.existing(path);
    if (kind === "folder") throw new DeviceError("EISDIR", "it is a folder");
    return size;
  }

  readFile(path: string): Uint8Array {
    const bytes = new Uint8Array(this.checkedSize(this.sizeOf(path)));
    return bytes.subarray(0, this.read(path, 0, bytes));
  }

  /** Fills as much of `target` as the file has, and returns the count. */
  read(path: string, position: number, target: Uint8Array): number {
    return position < this.sizeOf(path)
      ? this.volume.read(this.resolve(path), position, target)
      : 0;
  }

  /** Creates or replaces a file in one step. Its folder must exist. */
  writeFile(path: string, data: Uint8Array): void {
    const isNew = !this.stat(path);
    if (isNew) this.prepareParent(path);
    const growth = this.checkedSize(data.length) - (isNew ? 0 : this.sizeOf(path));
    if (this.quota.full && data.length > 0) throw new DeviceError("ENOSPC", "storage is full");
    this.quota.spend(growth, +isNew, () => this.volume.replace(this.resolve(path), data));
    this.onChange?.({ action: "replace", path, data });
  }

  /** Writes all of `data` into an existing file, or none. */
  write(path: string, position: number, data: Uint8Array): void {
    const growth = Math.max(0, this.checkedSize(position + data.length) - this.sizeOf(path));
    if (this.quota.full) throw new DeviceError("ENOSPC", "storage is full");
    // An empty write past the end would lengthen a file in memory, but not one on disk.
    if (data.length === 0) return;
    this.quota.spend(growth, 0, () => this.volume.write(this.resolve(path), position, data));
    this.onChange?.({ action: "write", path, position, data });
  }

  /** Gives a file its earlier contents back. That is no new write: it needs no room, and is not reported. */
  restore(path: string, data: Uint8Array): void {
    const growth = data.length - this.sizeOf(path);
    this.quota.charge(growth, 0, () => this.volume.replace(this.resolve(path), data));
  }

  makeFolder(path: string): void {
    if (this.stat(path)) throw new DeviceError("EEXIST", "it exists already");
    this.prepareParent(path);
    this.quota.spend(0, 1, () => this.volume.makeFolder(this.resolve(path)));
    this.onChange?.({ action: "mkdir", path });
  }

  /** Makes a folder and those above it, as far as they are missing. */
  makeFolders(path: string): void {
    if (this.stat(path)) return;
    this.makeFolders(parentOf(path));
    if (!this.stat(path)) this.makeFolder(path);
  }

  /** Removes a file, or an empty folder. */
  remove(path: string): void {
    const full = this.resolve(path);
    if (this.isBase(full)) throw new DeviceError("EINVAL", "it is the top folder");
    const { kind, size } = this.existing(path);
    if (kind === "folder" && this.volume.list(full).length > 0) {
      throw new DeviceError("ENOTEMPTY", "the folder is not empty");
    }
    this.quota.spend(-size, -1, () => this.volume.remove(full));
    this.onChange?.({ action: "remove", path });
  }

  /** Removes all that a folder holds. */
  empty(path = ""): void {
    for (const { name, kind } of this.list(path)) {
      if (kind === "folder") this.empty(`${path}/${name}`);
      this.remove(`${path}/${name}`);
    }
  }

  private existing(path: string): Entry {
    const entry = this.stat(path);
    if (entry) return entry;
    const names = namesIn(path).slice(0, FILE_LIMITS.depth + 1);
    if (names.some((_, count) => this.stat(names.slice(0, count).join("/"))?.kind === "file")) {
      throw new DeviceError("ENOTDIR", "part of the path is not a folder");
    }
    throw new DeviceError("ENOENT", "no such file or folder");
  }

  private prepareParent(path: string): void {
    const names = namesIn(path);
    if (names.length > FILE_LIMITS.depth) throw new DeviceError("ENAMETOOLONG", "it lies too deep");
    if (this.existing(parentOf(path)).kind === "file") {
      throw new DeviceError("ENOTDIR", "part of the path is not a folder");
    }
    for (let depth = 1; depth <= this.base.length; depth++) {
      const above = this.base.slice(0, depth);
      if (!this.volume.stat(above)) this.volume.makeFolder(above);
    }
  }

  private checkedSize(bytes: number): number {
    if (bytes > FILE_LIMITS.fileBytes) throw new DeviceError("EFBIG", "the file is too large");
    return bytes;
  }

  private isBase(full: Path): boolean {
    return full.length === this.base.length;
  }

  private resolve(path: string): Path {
    return [...this.base, ...namesIn(path)];
  }
}

export function namesIn(path: string): string[] {
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  for (const name of names) {
    if (name === "..") throw new DeviceError("EACCES", "the path leads out of its folder");
    if (nameLength(name) > FILE_LIMITS.nameBytes) {
      throw new DeviceError("ENAMETOOLONG", "the name is too long");
    }
  }
  return names;
}

export function parentOf(path: string): string {
  return namesIn(path).slice(0, -1).join("/");
}
