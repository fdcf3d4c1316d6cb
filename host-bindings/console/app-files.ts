import { DeviceError } from "../../devices/errno.ts";
import type { Folder } from "../../devices/sim/console/files/folder.ts";
import type { OpenFile } from "../../devices/sim/console/files/open-file.ts";
import { utf8Length } from "../../support/bytes.ts";
import type { Context } from "../context.ts";
import { Handles } from "../handles.ts";
import { writeCString } from "../memory.ts";

/** Returns the app's one folder, which `storage_*` and both modules' `fs_*` share. */
export function folderOf({ app, board }: Context): Folder {
  return board.files.ofApp(app.name);
}

/** The firmware refuses two dots anywhere, even in `a..b`. */
export function withoutDots(path: string): string {
  if (path.includes("..")) throw new DeviceError("EACCES");
  return path;
}

export function nonEmpty(buffer: Uint8Array): Uint8Array {
  if (buffer.length === 0) throw new DeviceError("EINVAL");
  return buffer;
}

export function descriptorTable(): Handles<OpenFile> {
  return new Handles<OpenFile>({
    kind: "file",
    capacity: 8,
    full: "EMFILE",
    unknown: "EBADF",
    foreign: "EBADF",
    release(file, ending) {
      // An app cut off between opening and writing keeps what it had saved before.
      if (ending !== undefined && ending !== "returned") return;
      try {
        file.sync();
      } catch (error) {
        if (ending === undefined) throw error;
      }
    },
  });
}

/** Writes a line for each name while they fit, and a NUL. */
export function writeLines(target: Uint8Array, names: string[]): { count: number; bytes: number } {
  let count = 0;
  let bytes = 0;
  for (const name of names) {
    if (bytes + utf8Length(name) + 1 >= target.length) break;
    bytes += writeCString(target.subarray(bytes), `${name}\n`);
    count++;
  }
  target[bytes] = 0;
  return { count, bytes };
}

export const READ_ERRORS = {
  EINVAL: "len is 0",
  EBADF: "the app has no such descriptor",
  EACCES: "the file is not open for this",
};

export const WRITE_ERRORS = {
  ...READ_ERRORS,
  ENOSPC: "storage is full",
  EFBIG: "the file would pass 64 MiB",
};
