import { realpathSync, type Stats, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { packagePath } from "../node/package.ts";

export const PROJECT_FILE = "akira.json";

/** The upstream SDK's folders have this file in place of `akira.json`. */
export const SDK_MANIFEST = "manifest.json";

export const CARGO_MANIFEST = "Cargo.toml";

/** Whether a search passes over this entry of a folder: it is hidden, or a package manager filled it. */
export function isPassedOver(folder: string, name: string): boolean {
  if (name === "target") return isFile(join(folder, CARGO_MANIFEST));
  return name.startsWith(".") || name === "node_modules";
}

/** Returns the file that makes a folder a project, if it is one. */
export function projectFileIn(folder: string): string | undefined {
  return [PROJECT_FILE, SDK_MANIFEST].map((name) => join(folder, name)).find(isFile);
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() === true;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() === true;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Returns one name for a file however it is reached. A path that does not exist is returned as it is. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Whether the path belongs to a built-in board or to the SDK. */
export function isOurs(path: string): boolean {
  return ["boards", "sdk"].some((folder) => isInside(packagePath(folder), path));
}

/** Returns a string that changes whenever the file does. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

/** Returns a relative path with forward slashes, on every system. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/") || ".";
}

/** Formats a path for messages: relative to the current folder, unless that takes many `..`. */
export function shownPath(path: string): string {
  const way = relative(process.cwd(), path) || ".";
  return way.startsWith(join("..", "..", "..")) ? path : way;
}

/** Unlike the default order, this one does not put astral characters before U+E000. */
export function byCodePoint(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
