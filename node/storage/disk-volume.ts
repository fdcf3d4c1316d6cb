import * as fs from "node:fs";
import { join } from "node:path";
import { DeviceError, ERRNO, type Errno } from "../../devices/errno.ts";
import type { Entry, Path, Volume } from "../../devices/sim/console/files/volume.ts";
import { codeOf } from "../../support/errors.ts";
import { fileError, renamePatiently } from "../files.ts";
import { DiskDirectories, type Place } from "./disk-directory.ts";
import { toDiskName } from "./disk-names.ts";

const { O_RDONLY, O_RDWR, O_NOFOLLOW = 0 } = fs.constants;

/** A killed process can leave a write half done, but only at the edge of a page. */
const PAGE_BYTES = 4096;
/** Up to this size, a write across pages goes to a copy, which then takes the file's place. */
const MAX_COPIED_BYTES = 256 * 1024;

function entryOf({ name, stats }: Place): Entry | undefined {
  if (stats?.isDirectory()) return { name, kind: "folder", size: 0 };
  return stats?.isFile() ? { name, kind: "file", size: stats.size } : undefined;
}

/** A disk that fills up takes part of a write before it refuses the rest, so that part is undone. */
function writeAllOrNothing(fd: number, position: number, data: Uint8Array): void {
  const { size } = fs.fstatSync(fd);
  const overwritten = new Uint8Array(Math.max(0, Math.min(data.length, size - position)));
  if (overwritten.length > 0) fs.readSync(fd, overwritten, { position });
  let done = 0;
  try {
    while (done < data.length) {
      done += fs.writeSync(fd, data, done, data.length - done, position + done);
    }
  } catch (error) {
    fs.ftruncateSync(fd, size);
    const undone = Math.min(done, overwritten.length);
    if (undone > 0) fs.writeSync(fd, overwritten, 0, undone, position);
    throw error;
  }
}

/** Files under a real folder. Nothing is buffered, and no symbolic link below it is followed. */
export class DiskVolume implements Volume {
  private readonly directories = new DiskDirectories();

  constructor(
    private readonly root: string,
    private readonly onFailure: (message: string, remedy?: string) => void,
  ) {
    try {
      fs.mkdirSync(root, { recursive: true });
    } catch (error) {
      throw fileError("keep data in", root, error);
    }
  }

  stat(path: Path): Entry | undefined {
    return this.at(path, entryOf);
  }

  list(path: Path): Entry[] {
    return this.at(path, ({ location }) =>
      this.directories.list(location).flatMap((place) => entryOf(place) ?? []),
    );
  }

  read(path: Path, position: number, target: Uint8Array): number {
    return this.opened(path, O_RDONLY, (fd) => fs.readSync(fd, target, { position }));
  }

  write(path: Path, position: number, data: Uint8Array): void {
    if ((position % PAGE_BYTES) + data.length > PAGE_BYTES) {
      const size = Math.max(this.stat(path)?.size ?? 0, position + data.length);
      if (size <= MAX_COPIED_BYTES) {
        const copy = new Uint8Array(size);
        this.read(path, 0, copy);
        copy.set(data, position);
        this.replace(path, copy);
        return;
      }
    }
    this.opened(path, O_RDWR, (fd) => writeAllOrNothing(fd, position, data));
  }

  replace(path: Path, data: Uint8Array): void {
    // The temporary file is in the root, where no app would find one that a killed process left
    // behind.
    const temporary = join(this.root, `.writing-${process.pid}-0.tmp`);
    this.at(path, (place) => {
      const move = (): void => renamePatiently(temporary, place.location);
      try {
        fs.writeFileSync(temporary, data, { mode: place.stats?.mode });
        if (place.stats) move();
        else this.directories.create(place, move);
      } catch (error) {
        fs.rmSync(temporary, { force: true });
        throw error;
      }
    });
  }

  makeFolder(path: Path): void {
    this.at(path, (place) => this.directories.create(place, () => fs.mkdirSync(place.location)));
  }

  remove(path: Path): void {
    this.at(path, (place) => this.directories.remove(place));
  }

  private opened<Result>(path: Path, flags: number, use: (fd: number) => Result): Result {
    return this.at(path, ({ location }) => {
      const fd = fs.openSync(location, flags | O_NOFOLLOW);
      try {
        return use(fd);
      } finally {
        fs.closeSync(fd);
      }
    });
  }

  /**
   * Calls `use` with the real path. Each step of the path is checked, and each failure becomes a
   * `DeviceError`.
   */
  private at<Result>(path: Path, use: (place: Place) => Result): Result {
    let place: Place = { name: "", location: this.root };
    try {
      for (const [depth, name] of path.entries()) {
        const mayExist = depth === 0 || place.stats?.isDirectory();
        place = mayExist
          ? this.directories.find(place.location, name)
          : { name, location: join(place.location, toDiskName(name)) };
        if (place.stats && !entryOf(place)) {
          this.onFailure(
            `${place.location} is out of an app's reach: it is a link or a device`,
            "Put a plain file or folder in its place.",
          );
          throw new DeviceError("EACCES");
        }
      }
      return use(place);
    } catch (error) {
      if (error instanceof DeviceError) throw error;
      const { message, remedy } = fileError("use", place.location, error);
      this.onFailure(message, remedy);
      const code = codeOf(error) ?? "";
      throw new DeviceError(code in ERRNO ? (code as Errno) : "EIO", message);
    }
  }
}
