import { DeviceError } from "../../devices/errno.ts";
import { utf8Length, viewOf } from "../../support/bytes.ts";
import type { Context } from "../context.ts";
import { DOCUMENTED, family } from "../define.ts";
import { address, bytesIn, bytesOut, cString, u32, uintOut } from "../params.ts";
import { folderOf, writeLines } from "./app-files.ts";

const akira = family("fs", { ...DOCUMENTED, needs: "fs.read" });

const MAX_PATH_BYTES = 4096;

const BAD_PATH = {
  ENAMETOOLONG: `the path is over ${MAX_PATH_BYTES} bytes`,
  EACCES: "the path is not under /data/<app>/",
  EINVAL: "the path holds ../",
  ENOENT: "there is no such file or folder",
};

/** `/data/<app>/` is the folder that module `env` reaches by relative paths. */
function relative({ app }: Context, path: string): string {
  if (utf8Length(path) > MAX_PATH_BYTES) throw new DeviceError("ENAMETOOLONG");
  if (/(^|\/)\.\.(\/|$)/.test(path)) throw new DeviceError("EINVAL");
  const home = `/data/${app.name}/`;
  if (`${path}/`.startsWith(home)) return path.slice(home.length);
  app.warn(
    "path-refused",
    "A path outside the app's own folder was refused",
    `Start each path with ${home}`,
  );
  throw new DeviceError("EACCES");
}

export const FS_DOCUMENTED = [
  akira({
    name: "fs_read",
    doc: "Reads up to max_length bytes from the start of a file, and returns the count.",
    params: { path: cString, buffer: bytesOut("max_length") },
    roles: { path: "path", buffer: "source" },
    errors: BAD_PATH,
    run: (context, { path, buffer }) => folderOf(context).read(relative(context, path), 0, buffer),
  }),
  akira({
    name: "fs_write",
    doc: "Creates or replaces a file in one step, and returns the bytes written.",
    params: { path: cString, data: bytesIn("length") },
    roles: { path: "path" },
    needs: "fs.write",
    errors: { ...BAD_PATH, ENOENT: "its folder does not exist", ENOSPC: "storage is full" },
    run(context, { path, data }) {
      folderOf(context).writeFile(relative(context, path), data);
      return data.length;
    },
  }),
  akira({
    name: "fs_stat",
    doc: "Writes a file's size. A folder's is 0.",
    params: { path: cString, size_out: uintOut },
    roles: { path: "path" },
    errors: BAD_PATH,
    run(context, { path, size_out }) {
      const entry = folderOf(context).stat(relative(context, path));
      if (!entry) throw new DeviceError("ENOENT");
      viewOf(size_out).setUint32(0, entry.size, true);
    },
  }),
  akira({
    name: "fs_delete",
    doc: "Removes a file or an empty folder, and returns 0.",
    params: { path: cString },
    roles: { path: "path" },
    needs: "fs.write",
    errors: BAD_PATH,
    run: (context, { path }) => folderOf(context).remove(relative(context, path)),
  }),
  akira({
    name: "fs_list",
    doc: "Writes a line for each of up to max_entries names, then a NUL, and returns the number of lines. A line takes up to 256 bytes.",
    params: { path: cString, buffer: { ...address, cType: "char *" }, max_entries: u32 },
    roles: { path: "path", buffer: "source" },
    errors: BAD_PATH,
    run(context, { path, buffer, max_entries }) {
      const entries = folderOf(context).list(relative(context, path)).slice(0, max_entries);
      const names = entries.map(({ name }) => name);
      const bytes = names.reduce((sum, name) => sum + utf8Length(name) + 1, 1);
      return writeLines(context.app.memory.bytes(buffer, bytes), names).count;
    },
  }),
];
