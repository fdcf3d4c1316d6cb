import { DeviceError } from "../../devices/errno.ts";
import { type Folder, namesIn } from "../../devices/sim/console/files/folder.ts";
import { OpenFile, type OpenMode } from "../../devices/sim/console/files/open-file.ts";
import { SharedFile } from "../../devices/sim/console/files/shared-file.ts";
import { encodeName } from "../../support/byte-names.ts";
import { scoped } from "../../support/scoped.ts";
import type { CallingApp, Context } from "../context.ts";
import { Handles } from "../handles.ts";
import { writeCString } from "../memory.ts";

/** Returns the app's one folder, which `storage_*` and both modules' `fs_*` share. */
export function folderOf({ app, board }: Context): Folder {
  return board.files.ofApp(app.name);
}

/** The files that one run of an app has open, by path. */
const sharedFilesOf = scoped((_: CallingApp) => new Map<string, SharedFile>());

export function openFile(context: Context, path: string, mode: OpenMode): OpenFile {
  const { app, firmware } = context;
  const [files, key] = [sharedFilesOf(app), namesIn(path).join("/")];
  const isolates = firmware.defects.includes("files-show-on-close");
  const shared =
    files.get(key) ?? new SharedFile(folderOf(context), path, isolates, () => files.delete(key));
  const file = new OpenFile(
    shared,
    mode,
    () => app.hitsDefect("files-show-on-close"),
    context.workload,
  );
  files.set(key, shared);
  return file;
}

export function removePath(context: Context, path: string): void {
  sharedFilesOf(context.app).get(namesIn(path).join("/"))?.beforeRemoval();
  folderOf(context).remove(path);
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
      try {
        // An app cut off between opening and writing keeps what it had saved before.
        file.close(ending === undefined || ending === "returned");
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
