import { DeviceError } from "../../devices/errno.ts";
import { parentOf } from "../../devices/sim/console/files/folder.ts";
import type { OpenFile, OpenMode } from "../../devices/sim/console/files/open-file.ts";
import { nameLength } from "../../support/byte-names.ts";
import { scoped } from "../../support/scoped.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesIn, bytesOut, cName, i32 } from "../params.ts";
import {
  descriptorTable,
  folderOf,
  nonEmpty,
  openFile,
  READ_ERRORS,
  removePath,
  WRITE_ERRORS,
  withoutDots,
  writeLines,
} from "./app-files.ts";

const env = family("storage", { needs: "storage.read" });

const filesOf = scoped(descriptorTable);

/** The open modes, indexed by the number that an app passes. */
const MODES: readonly OpenMode[] = [
  { read: true },
  { write: true, create: true, truncate: true },
  { write: true, create: true, append: true },
  { read: true, write: true, create: true, truncate: true },
];

const MAX_PATH_BYTES = 511;

const BAD_PATH = { EACCES: "the path holds two dots", ENOENT: "there is no such file or folder" };

function checked(path: string): string {
  if (nameLength(withoutDots(path)) > MAX_PATH_BYTES) throw new DeviceError("ENAMETOOLONG");
  return path;
}

function checkedFile(path: string): string {
  if (path === "") throw new DeviceError("EINVAL");
  return checked(path);
}

function openMakingParent(context: Context, path: string, mode: OpenMode): OpenFile {
  const folder = folderOf(context);
  // The firmware makes it for a read too, but an app that may only read must change nothing.
  if (mode.create && !folder.stat(parentOf(path))) folder.makeFolder(parentOf(path));
  return openFile(context, path, mode);
}

export const STORAGE = [
  env({
    name: "storage_open",
    doc: "Opens a file in the app's folder and returns a descriptor. Modes: 0 read, 1 write, 2 append, 3 read-write. All but 0 create the file and one missing folder; 1 and 3 empty it.",
    params: { path: cName, flags: i32 },
    roles: { path: "path" },
    needsInstead: { capability: "storage.write", param: "flags", when: (flags) => flags !== 0 },
    errors: {
      ...BAD_PATH,
      EINVAL: "the path is empty, or the mode unknown",
      EMFILE: "all 8 descriptors, which apps share, are taken",
      ENOSPC: "storage is full",
    },
    run(context, { path, flags }) {
      checkedFile(path);
      const mode = MODES[flags];
      if (!mode) throw new DeviceError("EINVAL");
      const { app, board } = context;
      return filesOf(board).open(app, () => openMakingParent(context, path, mode));
    },
  }),
  env({
    name: "storage_read",
    doc: "Reads up to len bytes and returns the count, which is 0 at the end.",
    params: { fd: i32, buf: bytesOut("len") },
    roles: { buf: "source" },
    errors: READ_ERRORS,
    run({ app, board }, { fd, buf }) {
      const target = nonEmpty(buf);
      return filesOf(board).get(app, fd).read(target);
    },
  }),
  env({
    name: "storage_write",
    doc: "Writes all len bytes or none, and returns the count.",
    params: { fd: i32, buf: bytesIn("len") },
    needs: "storage.write",
    errors: WRITE_ERRORS,
    run({ app, board }, { fd, buf }) {
      const data = nonEmpty(buf);
      return filesOf(board).get(app, fd).write(data);
    },
  }),
  env({
    name: "storage_close",
    doc: "Closes a descriptor. It needs storage.read, so an app that may only write cannot close.",
    params: { fd: i32 },
    result: "void",
    run: ({ app, board }, { fd }) => filesOf(board).close(app, fd),
  }),
  env({
    name: "storage_delete",
    doc: "Removes a file or an empty folder.",
    params: { path: cName },
    roles: { path: "path" },
    needs: "storage.write",
    errors: { ...BAD_PATH, EINVAL: "the path is empty", ENOTEMPTY: "the folder is not empty" },
    run: (context, { path }) => removePath(context, checkedFile(path)),
  }),
  env({
    name: "storage_list",
    doc: "Writes a line for each entry that fits, with / after a folder and no dot files, then a NUL. Returns the bytes written, the NUL included.",
    params: { path: cName, buf: { ...bytesOut("len"), cType: "char *" } },
    roles: { path: "path", buf: "source" },
    errors: { ...BAD_PATH, EINVAL: "len is 0" },
    run(context, { path, buf }) {
      // The firmware keeps one byte spare.
      const target = nonEmpty(buf).subarray(0, Math.max(1, buf.length - 1));
      const names = folderOf(context)
        .list(checked(path))
        .filter(({ name }) => !name.startsWith("."))
        .map(({ name, kind }) => (kind === "folder" ? `${name}/` : name));
      return writeLines(target, names).bytes + 1;
    },
  }),
];
