import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { AkiraError, codeOf, type ErrorKind, messageOf } from "../support/errors.ts";
import { type JsonDocument, MAX_JSON_BYTES, parseJson } from "../support/json.ts";
import { formatBytes } from "../support/units.ts";

const CAUSES: Record<string, [cause: string, remedy: string, kind?: ErrorKind]> = {
  ENOENT: ["no such file or folder", "Check the path."],
  ENOTDIR: ["part of the path is not a folder", "Check the path."],
  EEXIST: ["a file is in the way", "Choose another path."],
  EISDIR: ["it is a folder", "Name a file."],
  EACCES: ["permission denied", "Check its permissions."],
  EPERM: ["permission denied", "Check its permissions."],
  ELOOP: ["its symbolic links form a loop", "Check the path."],
  ENAMETOOLONG: ["the name is too long", "Use a shorter path."],
  EROFS: ["the file system is read-only", "Choose another folder."],
  ENOSPC: ["the disk is full", "Free some space and try again.", "device"],
  EDQUOT: ["the disk quota is used up", "Free some space and try again.", "device"],
};

/** Turns a system error into a sentence, such as "Cannot read a.wasm: no such file or folder". */
export function fileError(verb: string, path: string, error: unknown): AkiraError {
  if (error instanceof AkiraError) return error;
  const [cause, remedy, kind] = CAUSES[codeOf(error) ?? ""] ?? [
    messageOf(error),
    undefined,
    "device",
  ];
  return new AkiraError(`Cannot ${verb} ${path}: ${cause}`, remedy, kind);
}

/** Reads a regular file. Pipes and devices are refused, since they may never end. */
export function readFileLimited(path: string, maxBytes: number): Buffer {
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new AkiraError(`Cannot read ${path}: it is not a regular file`, "Name a file.");
    }
    if (stats.isFile() && stats.size > maxBytes) {
      throw new AkiraError(
        `${path} is ${formatBytes(stats.size)}, over the limit of ${formatBytes(maxBytes)}`,
        "Check that it is the file you meant.",
      );
    }
    return fs.readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Reads a file. Throws an `AkiraError` that gives the line and column of the first fault. */
export function readJson(path: string, maxBytes = MAX_JSON_BYTES): JsonDocument {
  return parseJson(readFileLimited(path, maxBytes), path, maxBytes);
}

/**
 * Returns digits for a name that no other process takes. A process id would not do: containers share
 * them.
 */
export function uniqueDigits(): string {
  return String(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));
}

/** The error codes on Windows while a virus scanner or an indexer has either file open. */
const HELD_OPEN = ["EPERM", "EACCES", "EBUSY"];
/** About 2.5 s in all. */
const RENAME_PAUSES_MILLIS = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/** Renames a file over another, and tries again where Windows refuses that for a moment. */
export function renamePatiently(from: string, to: string): void {
  for (const millis of process.platform === "win32" ? RENAME_PAUSES_MILLIS : []) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!HELD_OPEN.includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, millis);
    }
  }
  fs.renameSync(from, to);
}

/** A single file that is mounted into a container cannot be renamed over, only written. */
function moveIntoPlace(temporary: string, target: string): void {
  try {
    renamePatiently(temporary, target);
  } catch (error) {
    if (codeOf(error) !== "EBUSY" || process.platform === "win32") throw error;
    fs.writeFileSync(target, fs.readFileSync(temporary));
    fs.rmSync(temporary);
  }
}

export interface WriteOptions {
  /** Permission bits of a new file. An existing file keeps its own. */
  readonly mode?: number;
}

/** Replaces a file so that a reader, or a crash, sees the old bytes or the new. Makes its folder. */
export function writeFileAtomic(
  path: string,
  data: string | Uint8Array,
  options: WriteOptions = {},
): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // Renaming over /dev/stdout or a pipe would replace it rather than write to it.
    if (existing && !existing.isFile()) {
      fs.writeFileSync(path, data);
      return;
    }
    const target = existing ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target).slice(0, 48)}.${uniqueDigits()}.tmp`);
    fs.writeFileSync(temporary, data, { mode: existing?.mode ?? options.mode });
    moveIntoPlace(temporary, target);
  } catch (error) {
    if (temporary !== undefined && fs.existsSync(temporary)) fs.rmSync(temporary);
    throw fileError("write", path, error);
  }
}
