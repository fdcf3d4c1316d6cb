import { resolve } from "node:path";
import type { Hardware } from "../devices/hardware.ts";
import type { Diagnostic } from "../manifest/types.ts";
import { mergeHardware } from "./merge/hardware.ts";
import { projectFileIn } from "./paths.ts";
import type { BoardId } from "./read/board.ts";
import { readProjectFile } from "./read/file.ts";
import { type ReadingOptions, readFiles } from "./read/read.ts";
import type { Mode } from "./types.ts";

export interface LoadedBoard extends BoardId {
  readonly hardware: Hardware;
  readonly notes: readonly Diagnostic[];
  /** The files that describe it. */
  readonly files: readonly string[];
}

/** A board as a project amends it. With no project, boards are looked for in the current folder. */
export function loadBoard(
  options: ReadingOptions & { readonly mode?: Mode },
  project?: string,
): LoadedBoard {
  const folder = resolve(project ?? ".");
  const file = project === undefined ? undefined : projectFileIn(folder);
  const reading = readFiles(
    folder,
    file === undefined ? undefined : readProjectFile(file),
    options,
  );
  const hardware = mergeHardware(reading, options.mode ?? "release");
  return { ...reading.board, hardware, notes: reading.notes, files: [...reading.consulted] };
}
