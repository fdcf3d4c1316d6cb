import { DeviceError } from "../../../errno.ts";
import type { Entry, Path, Volume } from "./volume.ts";

interface StoredFile {
  /** Zeros past `size`, and room to grow. */
  bytes: Uint8Array;
  size: number;
}

type StoredFolder = Map<string, Stored>;
type Stored = StoredFile | StoredFolder;

function entryOf(name: string, stored: Stored): Entry {
  return stored instanceof Map
    ? { name, kind: "folder", size: 0 }
    : { name, kind: "file", size: stored.size };
}

/** Files that last for the run. */
export class MemoryVolume implements Volume {
  private readonly root: StoredFolder = new Map();

  stat(path: Path): Entry | undefined {
    const stored = this.find(path);
    return stored && entryOf(path.at(-1) ?? "", stored);
  }

  list(path: Path): Entry[] {
    return [...this.folder(path)].map(([name, stored]) => entryOf(name, stored));
  }

  read(path: Path, position: number, target: Uint8Array): number {
    const { bytes, size } = this.file(path);
    const part = bytes.subarray(position, Math.min(size, position + target.length));
    target.set(part);
    return part.length;
  }

  write(path: Path, position: number, data: Uint8Array): void {
    const file = this.file(path);
    const end = position + data.length;
    if (end > file.bytes.length) {
      const grown = new Uint8Array(Math.max(end, file.bytes.length * 2));
      grown.set(file.bytes);
      file.bytes = grown;
    }
    file.bytes.set(data, position);
    file.size = Math.max(file.size, end);
  }

  replace(path: Path, data: Uint8Array): void {
    this.put(path, { bytes: new Uint8Array(data), size: data.length });
  }

  makeFolder(path: Path): void {
    this.put(path, new Map());
  }

  remove(path: Path): void {
    this.folder(path.slice(0, -1)).delete(path.at(-1) ?? "");
  }

  private put(path: Path, stored: Stored): void {
    this.folder(path.slice(0, -1)).set(path.at(-1) ?? "", stored);
  }

  private find(path: Path): Stored | undefined {
    let stored: Stored | undefined = this.root;
    for (const name of path) stored = stored instanceof Map ? stored.get(name) : undefined;
    return stored;
  }

  private file(path: Path): StoredFile {
    const stored = this.find(path);
    if (!stored || stored instanceof Map) throw new DeviceError("ENOENT");
    return stored;
  }

  private folder(path: Path): StoredFolder {
    const stored = this.find(path);
    if (!(stored instanceof Map)) throw new DeviceError("ENOENT");
    return stored;
  }
}
