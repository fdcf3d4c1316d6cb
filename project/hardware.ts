import { resolve } from "node:path";
import type { Hardware } from "../devices/hardware.ts";
import type { FileWarning } from "../manifest/types.ts";
import { mergeHardware } from "./merge/hardware.ts";
import { projectFileIn, realPath } from "./paths.ts";
import type { BoardId } from "./read/board.ts";
import { readProjectFile } from "./read/file.ts";
import { readFiles } from "./read/read.ts";
import type { ProjectOptions } from "./types.ts";

export interface LoadedBoard extends BoardId {
  readonly hardware: Hardware;
  readonly notes: readonly FileWarning[];
}

/** Either a project, which amends the board; or just a folder to look for boards from. */
export type BoardContext = { readonly project: string } | { readonly searchFrom: string };

/** Loads a board, and adds each file that it reads to `consulted`. */
export function loadBoard(
  options: ProjectOptions,
  context: BoardContext = { searchFrom: "." },
  consulted?: Set<string>,
): LoadedBoard {
  const folder = realPath(resolve("project" in context ? context.project : context.searchFrom));
  const file = "project" in context ? projectFileIn(folder) : undefined;
  const app = file === undefined ? undefined : readProjectFile(file);
  const reading = readFiles(folder, app, options, consulted);
  const hardware = mergeHardware(reading, options.mode ?? "release");
  return { ...reading.board, hardware, notes: reading.notes };
}
