import { posix } from "node:path";
import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { Entry } from "../../devices/sim/console/files/volume.ts";
import { type Call, type Command, columns, Failure, hex, orFail } from "../command.ts";
import { hexByte, integer } from "../numbers.ts";
import { hexRows } from "./hexdump.ts";

const BLOCK_BYTES = 4096;
const FULL = -ERRNO.ENOSPC;
const DF_WIDTHS = [8, 12, 12];

/** Zephyr's file commands print the error number, and return EIO whatever it was. */
function orFailIo<Result>(work: Promise<Result>, reply: (code: number) => string): Promise<Result> {
  return orFail(work, reply, -ERRNO.EIO);
}

/** Declares a command whose first argument is a path. `run` gets that path as an absolute one. */
function onPath(
  [stockHelp, usage]: readonly [help: string, usage?: string],
  takes: Command["takes"],
  run: (call: Call, path: string, ...rest: string[]) => Promise<void>,
  otherwise = ".",
): Command {
  return {
    help: usage ? `${stockHelp} ${usage}` : stockHelp,
    stockHelp,
    takes,
    completes: "path",
    run: (call, path = otherwise, ...rest) => run(call, absolute(call, path), ...rest),
  };
}

function absolute({ session }: Call, path: string): string {
  return posix.resolve(session.folder, path);
}

function entryAt({ files }: Call, path: string): Promise<Entry> {
  const entry = files
    .stat(path)
    .then((found) => found ?? Promise.reject(new DeviceError("ENOENT")));
  return orFailIo(entry, (code) => `Failed to obtain file ${path} (err: ${code})`);
}

async function cd({ files, session }: Call, path: string): Promise<void> {
  const entry = await files.stat(path).catch(() => undefined);
  if (!entry) throw new Failure(`${path} doesn't exist`, -ERRNO.ENOENT);
  if (entry.kind !== "folder") throw new Failure(`${path} is not a directory`, -ERRNO.ENOTDIR);
  session.folder = path;
}

async function ls({ system, files, print }: Call, path: string): Promise<void> {
  const entries = await orFailIo(
    files.list(path),
    (code) => `Unable to open ${path} (err ${code})`,
  );
  for (const { name, kind, size } of entries) {
    const shown = kind === "folder" ? `${name}/` : name;
    print(system.isStock ? `${String(size).padStart(8)} ${shown}` : shown);
  }
}

async function contentOf(call: Call, path: string): Promise<Uint8Array> {
  if ((await entryAt(call, path)).kind !== "file")
    throw new Failure(`Not a file ${path}`, -ERRNO.EIO);
  return orFailIo(call.files.read(path), (code) => `Failed to open ${path} (${code})`);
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

/** A file that cannot be read is reported and passed over, and the command still succeeds. */
async function cat(call: Call, ...paths: string[]): Promise<void> {
  for (const path of paths) {
    try {
      const text = new TextDecoder().decode(await contentOf(call, absolute(call, path)));
      if (text !== "")
        for (const line of text.replace(/\r?\n$/, "").split(/\r?\n/)) call.print(line);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      call.say("error", error.message);
    }
  }
}

async function copy(call: Call, from: string, to: string): Promise<void> {
  const { files } = call;
  const target = absolute(call, to);
  const data = await orFailIo(files.read(from), (code) => `Failed to open ${from} (${code})`);
  await orFailIo(files.replace(target, data), (code) => failedWrite(target, code));
}

/** Zephyr 4.3 opens the file without creating it. */
async function truncate(call: Call, path: string, length?: string): Promise<void> {
  const { system, files } = call;
  const kind = (await files.stat(path))?.kind;
  if (system.isStock && kind !== "file") {
    const code = kind ? ERRNO.EISDIR : ERRNO.ENOENT;
    throw new Failure(`Failed to open ${path} (${-code})`, -ERRNO.EIO);
  }
  await orFailIo(
    files.truncate(path, integer(call, length)),
    (code) => `Failed to truncate ${path} (${code})`,
  );
}

function failedWrite(path: string, code: number): string {
  return `Failed to ${code === FULL ? "write" : "open"} ${path} (${code})`;
}

function write(call: Call, path: string, ...words: string[]): Promise<void> {
  const { files } = call;
  const positioned = words[0] === "-o";
  if (positioned && words.length < 2) throw new Failure("Missing argument");
  const offset = positioned && integer(call, words[1]) >= 0 ? integer(call, words[1]) : undefined;
  const data = Uint8Array.from(words.slice(positioned ? 2 : 0), (word) => hexByte(call, word));
  return orFailIo(files.write(path, data, offset), (code) => failedWrite(path, code));
}

async function statvfs({ files, print }: Call, path: string): Promise<void> {
  const { total, free } = await orFailIo(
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
    const { total, free } = await orFailIo(
      files.room(volume),
      (code) => `Failed to statvfs ${volume} (${code})`,
    );
    print(columns(DF_WIDTHS, volume, total, total - free, free));
  }
}

export const fs: Command = {
  help: "File system commands",
  subcommands: {
    cat: { help: "Print files as text", takes: [1], completes: "path", run: cat },
    cd: onPath(["Change working directory"], [0], cd, "/"),
    cp: onPath(["Copy file", "<from> <to>"], [2, 2], copy),
    df: { help: "Show the room on each volume", only: "docs", run: df },
    ls: onPath(["List files in current directory"], [0], ls),
    mkdir: onPath(["Create directory"], [1, 1], ({ files }, path) =>
      orFailIo(files.makeFolder(path), (code) => `Error creating dir[${code}]`),
    ),
    pwd: {
      help: "Print current working directory",
      run: ({ session, print }) => print(session.folder),
    },
    read: onPath(["Read from file", "<path> [count] [offset]"], [1], read),
    rm: onPath(["Remove file"], [1, 1], ({ files }, path) =>
      orFailIo(files.remove(path), (code) => `Failed to remove ${path} (${code})`),
    ),
    stat: { ...onPath(["Show a file's kind and size"], [1, 1], stat), only: "docs" },
    statvfs: onPath(["Show file system state"], [1, 1], statvfs),
    trunc: onPath(["Truncate file", "<path> [length]"], [1], truncate),
    write: onPath(["Write file", "<path> [-o <offset>] <hex byte>..."], [2], write),
  },
};
