import { resolve } from "node:path";
import { parseAppSync } from "../manifest/parse-app.ts";
import type { App, FileWarning, ReadOptions } from "../manifest/types.ts";
import { publishCompileCommands } from "./generate/compile-commands.ts";
import { BuildRecord, writeIfChanged } from "./generate/record.ts";
import { loadProject, outputOf } from "./load.ts";
import { shownPath } from "./paths.ts";
import type { Project, ProjectOptions } from "./types.ts";

export interface BuildOptions extends ProjectOptions, Omit<ReadOptions, "manifest"> {
  /** The module to write. Default `dist/NAME.wasm` in the project. */
  readonly output?: string;
}

export interface Build {
  readonly project: Project;
  /** Its `file` is the module that was written, and its `warnings` include the build's notes. */
  readonly app: App;
  /** Nothing had changed since the last build, so no compiler ran. */
  readonly wasCurrent: boolean;
}

/** Builds the project in a folder, doing only what its changes call for. */
export async function buildProject(folder: string, options: BuildOptions = {}): Promise<Build> {
  const project = await loadProject(folder, options);
  const record = new BuildRecord(project);
  const notes: FileWarning[] = [...project.notes];
  const kept = record.recall();
  let wasm: Uint8Array;
  try {
    wasm = kept ?? (await (await import("./generate/generate.ts")).generate(record, notes));
  } finally {
    // An editor needs them most while the sources do not compile.
    publishCompileCommands(record);
  }

  const output = shownPath(resolve(options.output ?? outputOf(project)));
  writeIfChanged(output, wasm);

  const { firmware, lenient } = options;
  const built = parseAppSync(wasm, output, { firmware, lenient });
  const manifestFile = shownPath(project.file);
  const own = built.warnings
    .filter(({ message }) => !notes.some((note) => note.message === message))
    .map(({ code, message, remedy }) => ({ code, file: manifestFile, message, remedy }));
  const app: App = {
    ...built,
    project: shownPath(project.folder),
    ...(project.analyses.length > 0 && { analyses: project.analyses }),
    manifestFile,
    syntax: "json",
    warnings: [...notes, ...own],
  };
  return { project, app, wasCurrent: kept !== undefined };
}
