import * as fs from "node:fs";
import { basename, join } from "node:path";
import { threadId } from "node:worker_threads";
import { codeOf } from "../../../../support/errors.ts";
import { fileError } from "../../../../support/files.ts";
import { DeviceError, ERRNO, type Errno } from "../../../errno.ts";
import type { Wiring } from "../../../wiring.ts";
import { fromDiskName, toDiskName } from "./disk-names.ts";
import type { Entry, Path, Volume } from "./volume.ts";

const { O_RDONLY, O_RDWR, O_NOFOLLOW = 0 } = fs.constants;

/** A killed process can leave a write half done, but only at the edge of a page. */
const PAGE_BYTES = 4096;
/** Up to this size, a write across pages goes to a copy, which then takes the file's place. */
const MAX_COPIED_BYTES = 256 * 1024;

function entryOf(name: string, stats: fs.Stats | undefined): Entry | undefined {
  if (stats?.isDirectory()) return { name, kind: "folder", size: 0 };
  return stats?.isFile() ? { name, kind: "file", size: stats.size } : undefined;
}

/** Where case is ignored, the app `Notes` would otherwise find the folder of `notes`. */
function isSpelledOtherwise(location: string): boolean {
  if (process.platform === "linux") return false;
  return basename(fs.realpathSync.native(location)) !== basename(location);
}

/** Files under a real folder. Nothing is buffered, and no symbolic link below it is followed. */
export class DiskVolume implements Volume {
  constructor(
    private readonly root: string,
    private readonly warn: Wiring["warn"],
  ) {
    try {
      fs.mkdirSync(root, { recursive: true });
    } catch (error) {
      throw fileError("keep data in", root, error);
    }
  }

  stat(path: Path): Entry | undefined {
    return this.at(path, (_, stats) => entryOf(path.at(-1) ?? "", stats));
  }

  list(path: Path): Entry[] {
    return this.at(path, (location) =>
      fs.readdirSync(location).flatMap((diskName) => {
        const name = fromDiskName(diskName);
        const stats = fs.lstatSync(join(location, diskName), { throwIfNoEntry: false });
        return (name !== undefined && entryOf(name, stats)) || [];
      }),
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
    this.opened(path, O_RDWR, (fd) => {
      for (let done = 0; done < data.length; ) {
        done += fs.writeSync(fd, data, done, data.length - done, position + done);
      }
    });
  }

  replace(path: Path, data: Uint8Array): void {
    // In the root, where no app would come across one that a kill left behind.
    const temporary = join(this.root, `.writing-${process.pid}-${threadId}.tmp`);
    this.at(path, (location, stats) => {
      try {
        fs.writeFileSync(temporary, data, { mode: stats?.mode });
        fs.renameSync(temporary, location);
      } catch (error) {
        fs.rmSync(temporary, { force: true });
        throw error;
      }
    });
  }

  makeFolder(path: Path): void {
    this.at(path, (location) => fs.mkdirSync(location, { recursive: true }));
  }

  remove(path: Path): void {
    this.at(path, (location, stats) =>
      stats?.isDirectory() ? fs.rmdirSync(location) : fs.unlinkSync(location),
    );
  }

  private opened<Result>(path: Path, flags: number, use: (fd: number) => Result): Result {
    return this.at(path, (location) => {
      const fd = fs.openSync(location, flags | O_NOFOLLOW);
      try {
        return use(fd);
      } finally {
        fs.closeSync(fd);
      }
    });
  }

  /** The one way to a real path: each step is checked, and each failure becomes a device's. */
  private at<Result>(path: Path, use: (location: string, stats?: fs.Stats) => Result): Result {
    let location = this.root;
    try {
      let stats: fs.Stats | undefined;
      for (const [depth, name] of path.entries()) {
        location = join(location, toDiskName(name));
        const mayExist = depth === 0 || stats?.isDirectory();
        stats = mayExist ? fs.lstatSync(location, { throwIfNoEntry: false }) : undefined;
        if (stats && !stats.isFile() && (!stats.isDirectory() || isSpelledOtherwise(location))) {
          this.warn(
            `${location} is out of an app's reach: it is a link, a device or spelled otherwise`,
            "Put a plain file or folder in its place.",
          );
          throw new DeviceError("EACCES");
        }
      }
      return use(location, stats);
    } catch (error) {
      if (error instanceof DeviceError) throw error;
      const { message, remedy } = fileError("use", location, error);
      this.warn(message, remedy);
      const code = codeOf(error) ?? "";
      throw new DeviceError(code in ERRNO ? (code as Errno) : "EIO", message);
    }
  }
}
