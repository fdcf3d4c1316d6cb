import { DeviceError } from "../../devices/errno.ts";
import type { OpenFile, OpenMode } from "../../devices/sim/console/files/open-file.ts";
import { nameLength } from "../../support/byte-names.ts";
import { viewOf } from "../../support/bytes.ts";
import { scoped } from "../../support/scoped.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesIn, bytesOut, cName, i32, structOut } from "../params.ts";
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

const env = family("fs", { needs: "fs.read", deniedIn: { "1.5.8": -13 } });

const filesOf = scoped(descriptorTable);

const WRITE = 1;
const APPEND = 2;
const READ_WRITE = 4;
const CREATE = 8;
const TRUNCATE = 16;
const CHANGING = WRITE | APPEND | READ_WRITE | CREATE | TRUNCATE;

const MAX_FULL_PATH_BYTES = 255;

const BAD_PATH = {
  EACCES: "the path holds two dots",
  ENAMETOOLONG: "the path, with /akira/apps/<app>/ before it, is over 255 bytes",
  ENOENT: "there is no such file or folder",
};
const BAD_DESCRIPTOR = { EBADF: READ_ERRORS.EBADF };

function checked({ app }: Context, path: string): string {
  const full = `/akira/apps/${app.name}/${withoutDots(path)}`;
  if (nameLength(full) > MAX_FULL_PATH_BYTES) throw new DeviceError("ENAMETOOLONG");
  return path;
}

function modeOf(flags: number): OpenMode {
  const write = (flags & (WRITE | APPEND | READ_WRITE)) !== 0;
  const truncate = (flags & TRUNCATE) !== 0;
  if (truncate && !write) throw new DeviceError("EACCES");
  const read = !write || (flags & READ_WRITE) !== 0;
  return { read, write, truncate, append: (flags & APPEND) !== 0, create: (flags & CREATE) !== 0 };
}

function fileAt({ app, board }: Context, fd: number): OpenFile {
  return filesOf(board).get(app, fd);
}

export const FS = [
  env({
    name: "fs_open",
    doc: "Opens a file in the app's folder, the one that storage_open uses, and returns a descriptor. Flags: read 0, write 1, append 2, read-write 4, create 8, truncate 16.",
    params: { path: cName, flags: i32 },
    roles: { path: "path" },
    needsInstead: {
      capability: "fs.write",
      param: "flags",
      when: (flags) => (flags & CHANGING) !== 0,
    },
    errors: { ...BAD_PATH, EMFILE: "all 8 descriptors, which apps share, are taken" },
    run(context, { path, flags }) {
      checked(context, path);
      const { app, board } = context;
      return filesOf(board).open(app, () => openFile(context, path, modeOf(flags)));
    },
  }),
  env({
    name: "fs_close",
    doc: "Closes a descriptor.",
    params: { fd: i32 },
    errors: BAD_DESCRIPTOR,
    run: ({ app, board }, { fd }) => filesOf(board).close(app, fd),
  }),
  env({
    name: "fs_read",
    doc: "Reads up to len bytes and returns the count, which is 0 at the end.",
    params: { fd: i32, buf: bytesOut("len") },
    roles: { buf: "source" },
    errors: READ_ERRORS,
    run(context, { fd, buf }) {
      const target = nonEmpty(buf);
      return fileAt(context, fd).read(target);
    },
  }),
  env({
    name: "fs_write",
    doc: "Writes all len bytes or none, and returns the count.",
    params: { fd: i32, buf: bytesIn("len") },
    needs: "fs.write",
    errors: WRITE_ERRORS,
    run(context, { fd, buf }) {
      const data = nonEmpty(buf);
      return fileAt(context, fd).write(data);
    },
  }),
  env({
    name: "fs_seek",
    doc: "Moves to an offset from the start (whence 0), the position (1) or the end (2). Returns 0, not the position.",
    params: { fd: i32, offset: i32, whence: i32 },
    errors: { ...BAD_DESCRIPTOR, EINVAL: "whence is unknown, or the position out of range" },
    run(context, { fd, offset, whence }) {
      if (whence < 0 || whence > 2) throw new DeviceError("EINVAL");
      const file = fileAt(context, fd);
      file.seek(offset + (whence === 0 ? 0 : whence === 1 ? file.position : file.size));
    },
  }),
  env({
    name: "fs_tell",
    doc: "The position in a file.",
    params: { fd: i32 },
    errors: BAD_DESCRIPTOR,
    run: (context, { fd }) => fileAt(context, fd).position,
  }),
  env({
    name: "fs_stat",
    doc: "Writes 16 bytes: a u32 size, a u8 that is 1 for a folder, and zeros.",
    params: { path: cName, out: structOut(16) },
    roles: { path: "path" },
    errors: BAD_PATH,
    run(context, { path, out }) {
      const entry = folderOf(context).stat(checked(context, path));
      if (!entry) throw new DeviceError("ENOENT");
      viewOf(out.fill(0)).setUint32(0, entry.size, true);
      out[4] = Number(entry.kind === "folder");
    },
  }),
  env({
    name: "fs_unlink",
    doc: "Removes a file or an empty folder.",
    params: { path: cName },
    roles: { path: "path" },
    needs: "fs.write",
    errors: { ...BAD_PATH, ENOTEMPTY: "the folder is not empty" },
    run: (context, { path }) => removePath(context, checked(context, path)),
  }),
  env({
    name: "fs_mkdir",
    doc: "Makes a folder inside one that exists.",
    params: { path: cName },
    roles: { path: "path" },
    needs: "fs.write",
    errors: { ...BAD_PATH, EEXIST: "the name is taken" },
    run: (context, { path }) => folderOf(context).makeFolder(checked(context, path)),
  }),
  env({
    name: "fs_readdir",
    doc: "Writes a line for each entry that fits, then a NUL. Returns the number of lines.",
    params: { path: cName, out_buf: { ...bytesOut("out_len"), cType: "char *" } },
    roles: { path: "path", out_buf: "source" },
    errors: { ...BAD_PATH, EINVAL: "out_len is 0" },
    run(context, { path, out_buf }) {
      const target = nonEmpty(out_buf);
      const entries = folderOf(context).list(checked(context, path));
      const names = entries.map(({ name }) => name);
      return writeLines(target, names).count;
    },
  }),
];
