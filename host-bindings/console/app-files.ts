import { DeviceError } from "../../devices/errno.ts";
import type { Folder } from "../../devices/sim/console/files/folder.ts";
import type { OpenFile, OpenMode } from "../../devices/sim/console/files/open-file.ts";
import { encodeName } from "../../support/byte-names.ts";
import type { Context } from "../context.ts";
import { Handles } from "../handles.ts";
import { writeCString } from "../memory.ts";

/** Returns the app's one folder, which `storage_*` and both modules' `fs_*` share. */
export function folderOf({ app, board }: Context): Folder {
  return board.files.ofApp(app.name);
}

export function openFile(
  { app, board, firmware }: Context,
  path: string,
  mode: OpenMode,
): OpenFile {
  return board.files.open({
    app: app.name,
    path,
    mode,
    isolates: firmware.defects.includes("files-show-on-close"),
    onBehind: () => app.hitsDefect("files-show-on-close"),
  });
}

export function removePath({ app, board }: Context, path: string): void {
  board.files.remove(app.name, path);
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
      if (ending === undefined) return file.close();
      try {
        // An app cut off between opening and writing keeps what it had saved before.
        file.abandon(ending === "returned");
      } catch (error) {
        if (!(error instanceof DeviceError)) throw error;
      }
    },
  });
}

/** Writes a line for each name while they fit, and a NUL. */
export function writeLines(target: Uint8Array, names: string[]): { count: number; bytes: number } {
  let count = 0;
  let bytes = 0;
  for (const name of names) {
    const line = encodeName(`${name}\n`);
    if (bytes + line.length >= target.length) break;
    bytes += writeCString(target.subarray(bytes), line);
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
