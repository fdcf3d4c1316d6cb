/** Resolves the value of `--board` to a folder and an id. */
import { readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { packagePath } from "../../node/package.ts";
import { AkiraError } from "../../support/errors.ts";
import { nearest } from "../../support/nearest.ts";
import { isFile, isFolder, PROJECT_FILE, shownPath } from "../paths.ts";
import { readProjectFile } from "./file.ts";
import type { Packages } from "./packages.ts";

export interface BoardId {
  /** `PLATFORM/SUBPLATFORM`, or a bare platform. */
  readonly id: string;
  readonly platform: string;
  readonly subplatform: string | null;
  /** The board's folder. A bare platform has none. */
  readonly path: string | null;
}

export interface BoardSearch {
  /** The project's folder, which may hold `targets/`. */
  readonly project: string;
  /** The folder that a board's path is relative to. */
  readonly from: string;
  readonly packages: Packages;
}

export const PLATFORMS = ["esp32", "nrf54", "stm32", "pico"];

export function findBoard(name: string, search: BoardSearch): BoardId {
  if (name === "sim") return boardIn(packagePath("boards", "desktop"));
  if (PLATFORMS.includes(name)) return { id: name, platform: name, subplatform: null, path: null };
  // One letter before the colon is a Windows drive.
  const [, platform, rest = name] = /^([\w-]{2,}):(.+)$/.exec(name) ?? [];
  const path = resolve(search.from, rest);
  const folder = basename(path) === PROJECT_FILE ? dirname(path) : path;
  if (rest.startsWith(".") || isAbsolute(rest)) return boardIn(folder, platform);
  const known = platform === undefined ? knownBoard(name, search.project) : undefined;
  if (known) return known;
  const found = [folder, ...search.packages.candidates(rest)].find(hasProjectFile);
  if (found !== undefined) return boardIn(found, platform);
  const names = [...targetBoards(search.project), ...builtInBoards()].map(({ id }) => id);
  const match = nearest(name, [...names, ...names.map((id) => basename(id)), ...PLATFORMS]);
  throw new AkiraError(
    `There is no board named '${name}'`,
    match
      ? `Did you mean '${match}'?`
      : "`akira boards` lists them. Install a package first, or name a folder as PLATFORM:./PATH.",
  );
}

export function builtInBoards(): BoardId[] {
  return foldersIn(packagePath("boards"))
    .filter(hasProjectFile)
    .map((folder) => boardIn(folder));
}

/** Returns the boards in the project's `targets/PLATFORM/SUBPLATFORM/`. */
export function targetBoards(project: string): BoardId[] {
  return foldersIn(join(project, "targets"))
    .flatMap(foldersIn)
    .filter(hasProjectFile)
    .map((path) => identify(basename(dirname(path)), basename(path), path));
}

export function hasProjectFile(folder: string): boolean {
  return isFile(join(folder, PROJECT_FILE));
}

function knownBoard(name: string, project: string): BoardId | undefined {
  const wanted = name.toLowerCase();
  const isNamed = ({ id, subplatform }: BoardId): boolean =>
    id.toLowerCase() === wanted || subplatform?.toLowerCase() === wanted;
  const own = targetBoards(project).filter(isNamed);
  const builtIn = packagePath("boards", basename(wanted));
  const ours = hasProjectFile(builtIn) ? [boardIn(builtIn)].filter(isNamed) : [];
  return (name.includes("/") ? [...own, ...ours] : [...ours, ...own])[0];
}

function boardIn(folder: string, prefix?: string): BoardId {
  if (!hasProjectFile(folder)) {
    throw new AkiraError(
      `There is no board in ${shownPath(folder)}`,
      `A board is a folder whose ${PROJECT_FILE} has "hardware".`,
    );
  }
  const { settings, place } = readProjectFile(join(folder, PROJECT_FILE));
  const { PLATFORM: platform = prefix, SUBPLATFORM = basename(folder) } = settings.build ?? {};
  if (platform === undefined) {
    throw place.error(
      "this board does not say which platform it is",
      'Add "build": { "PLATFORM": "esp32" }, or put a prefix such as esp32: before its name.',
    );
  }
  if (prefix !== undefined && platform !== prefix) {
    throw place
      .at("build", "PLATFORM")
      .error(`this board is for ${platform}, not ${prefix}`, `Leave out '${prefix}:'.`);
  }
  return identify(String(platform), String(SUBPLATFORM), folder);
}

function identify(platform: string, subplatform: string, path: string): BoardId {
  return { id: `${platform}/${subplatform}`, platform, subplatform, path };
}

function foldersIn(folder: string): string[] {
  const names = isFolder(folder) ? readdirSync(folder).sort() : [];
  return names.map((name) => join(folder, name)).filter(isFolder);
}
