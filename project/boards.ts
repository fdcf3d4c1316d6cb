import { join, resolve } from "node:path";
import type { Hardware } from "../devices/hardware.ts";
import { readJson } from "../node/files.ts";
import { AkiraError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { loadBoard } from "./hardware.ts";
import { PROJECT_FILE, projectFileIn } from "./paths.ts";
import { builtInBoards, hasProjectFile, targetBoards } from "./read/board.ts";
import { readProjectFile } from "./read/file.ts";
import { packagesOf } from "./read/read.ts";

export interface BoardEntry {
  /** The name that `--board` takes. */
  readonly name: string;
  readonly origin: "built-in" | "targets" | "package";
  readonly path: string;
  readonly description?: string;
  /** `id` and `hardware` are absent for a board that cannot be read, which has `fault` instead. */
  readonly id?: string;
  readonly hardware?: Hardware;
  readonly fault?: string;
}

type Found = Pick<BoardEntry, "name" | "origin" | "path">;

/** Lists every board that can be named from a folder. No provider is imported. */
export function listBoards(from = "."): BoardEntry[] {
  const folder = resolve(from);
  const file = projectFileIn(folder);
  const packages = packagesOf(folder, file === undefined ? undefined : readProjectFile(file));
  const named = (origin: Found["origin"]) => (board: { id: string; path: string | null }) => ({
    name: board.id,
    origin,
    path: board.path ?? "",
  });
  const own = targetBoards(folder).map(named("targets"));
  const found: Found[] = [
    ...builtInBoards()
      .map(named("built-in"))
      .filter(({ name }) => !own.some((other) => other.name === name)),
    ...own,
    ...packages
      .names()
      .map((name) => ({ name, origin: "package" as const, path: packages.find(name) ?? "" }))
      .filter(({ path }) => path !== "" && hasProjectFile(path)),
  ];
  return found.flatMap((board) => describe(board, folder));
}

function describe(board: Found, folder: string): BoardEntry[] {
  try {
    const { value } = readJson(join(board.path, PROJECT_FILE));
    const { description, hardware: written, build } = isRecord(value) ? value : {};
    const platform = isRecord(build) ? build.PLATFORM : undefined;
    // A package with neither hardware nor a platform is a library.
    if (board.origin === "package" && written === undefined && platform === undefined) return [];
    const isPlaced = board.origin !== "package" || platform !== undefined;
    const prefix = isPlaced ? "" : "PLATFORM:";
    const name = board.origin === "package" ? prefix + board.path : board.name;
    const { id, hardware } = loadBoard({ board: name }, { searchFrom: folder });
    const text = typeof description === "string" ? description : undefined;
    return [{ ...board, name: prefix + board.name, id, description: text, hardware }];
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
    return [{ ...board, fault: error.message }];
  }
}
