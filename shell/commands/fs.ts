import { posix } from "node:path";
import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { Entry } from "../../devices/sim/console/files/volume.ts";
import { type Call, type Command, columns, Failure, hex, orFail } from "../command.ts";
import { hexByte, integer } from "../numbers.ts";
import { hexRows } from "./hexdump.ts";

const BLOCK_BYTES = 4096;
const FULL = -ERRNO.ENOSPC;
const DF_WIDTHS = [8, 12, 12];

/** Declares a command whose first argument is a path. `run` gets that path as an absolute one. */
function onPath(
  help: string,
  takes: Command["takes"],
  run: (call: Call, path: string, ...rest: string[]) => Promise<void>,
  otherwise = ".",
): Command {
  return {
    help,
    takes,
    completes: "path",
    run: (call, path = otherwise, ...rest) =>
      run(call, posix.resolve(call.session.folder, path), ...rest),
  };
}

function entryAt({ files }: Call, path: string): Promise<Entry> {
  const entry = files
    .stat(path)
    .then((found) => found ?? Promise.reject(new DeviceError("ENOENT")));
  return orFail(entry, (code) => `Failed to obtain file ${path} (err: ${code})`);
}

async function cd({ files, session }: Call, path: string): Promise<void> {
  const missing = `${path} doesn't exist`;
  const entry = await orFail(files.stat(path), () => missing);
  if (entry?.kind !== "folder") throw new Failure(entry ? `${path} is not a directory` : missing);
  session.folder = path;
}

async function ls({ files, print }: Call, path: string): Promise<void> {
  const entries = await orFail(files.list(path), (code) => `Unable to open ${path} (err ${code})`);
  for (const { name, kind } of entries) print(kind === "folder" ? `${name}/` : name);
}

async function contentOf(call: Call, path: string): Promise<Uint8Array> {
  if ((await entryAt(call, path)).kind !== "file") throw new Failure(`Not a file ${path}`);
  return orFail(call.files.read(path), (code) => `Failed to open ${path} (${code})`);
}

async function read(call: Call, path: string, count?: string, from?: string): Promise<void> {
  const data = await contentOf(call, path);
  const start = Math.max(0, integer(call, from));
  const part = data.subarray(
    start,
    integer(call, count) > 0 ? start + integer(call, count) : undefined,
  );
  call.print(`File size: ${data.length}`);
  for (const { offset, bytes, text } of hexRows(part)) {
    call.print(`${hex(start + offset, 8)}  ${bytes} ${text}`);
  }
}

async function cat(call: Call, path: string): Promise<void> {
  const text = new TextDecoder().decode(await contentOf(call, path));
  if (text !== "") for (const line of text.replace(/\r?\n$/, "").split(/\r?\n/)) call.print(line);
}

function write(call: Call, path: string, ...words: string[]): Promise<void> {
  const { files } = call;
  const positioned = words[0] === "-o";
  if (positioned && words.length < 2) throw new Failure("Missing argument");
  const offset = positioned && integer(call, words[1]) >= 0 ? integer(call, words[1]) : undefined;
  const data = Uint8Array.from(words.slice(positioned ? 2 : 0), (word) => hexByte(call, word));
  return orFail(
    files.write(path, data, offset),
    (code) => `Failed to ${code === FULL ? "write" : "open"} ${path} (${code})`,
  );
}

async function statvfs({ files, print }: Call, path: string): Promise<void> {
  const { total, free } = await orFail(
    files.room(path),
    (code) => `Failed to statvfs ${path} (${code})`,
  );
  const [blocks, spare] = [total, free].map((bytes) => Math.floor(bytes / BLOCK_BYTES));
  print(`bsize 16, frsize ${BLOCK_BYTES}, blocks ${blocks}, bfree ${spare}`);
}

async function stat(call: Call, path: string): Promise<void> {
  const { kind, size } = await entryAt(call, path);
  call.print(kind === "file" ? `${path}: file, ${size} bytes` : `${path}: directory`);
}

async function df({ device, files, print }: Call): Promise<void> {
  print(columns(DF_WIDTHS, "Volume", "Size", "Used", "Free"));
  for (const volume of (await device.inspect("sd")).inserted ? ["/lfs", "/SD:"] : ["/lfs"]) {
    const { total, free } = await orFail(
      files.room(volume),
      (code) => `Failed to statvfs ${volume} (${code})`,
    );
    print(columns(DF_WIDTHS, volume, total, total - free, free));
  }
}

export const fs: Command = {
  help: "File system commands",
  subcommands: {
    cat: onPath("Print a file as text", [1, 1], cat),
    cd: onPath("Change working directory", [0], cd, "/"),
    df: { help: "Show the room on each volume", run: df },
    ls: onPath("List files in current directory", [0], ls),
    mkdir: onPath("Create directory", [1, 1], ({ files }, path) =>
      orFail(files.makeFolder(path), (code) => `Error creating dir[${code}]`),
    ),
    pwd: {
      help: "Print current working directory",
      run: ({ session, print }) => print(session.folder),
    },
    read: onPath("Read from file <path> [count] [offset]", [1], read),
    rm: onPath("Remove file", [1, 1], ({ files }, path) =>
      orFail(files.remove(path), (code) => `Failed to remove ${path} (${code})`),
    ),
    stat: onPath("Show a file's kind and size", [1, 1], stat),
    statvfs: onPath("Show file system state", [1, 1], statvfs),
    trunc: onPath("Truncate file <path> [length]", [1], (call, path, length) =>
      orFail(
        call.files.truncate(path, integer(call, length)),
        (code) => `Failed to truncate ${path} (${code})`,
      ),
    ),
    write: onPath("Write file <path> [-o <offset>] <hex byte>...", [2], write),
  },
};
