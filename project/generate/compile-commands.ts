/** `compile_commands.json`, which tells clangd and other tools how each source is compiled. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile } from "../paths.ts";
import { type BuildRecord, writeIfChanged } from "./record.ts";

const FILE_NAME = "compile_commands.json";

/** Each board and mode keeps its own, since a build that is current runs no compiler. */
export function writeCompileCommands(
  record: BuildRecord,
  compiler: readonly string[],
  units: readonly { path: string; flags: readonly string[] }[],
): void {
  const commands = units.map(({ path, flags }) => ({
    directory: record.project.folder,
    file: path,
    arguments: [...compiler, ...flags, "-c", path],
  }));
  record.write(join(record.folder, FILE_NAME), `${JSON.stringify(commands, null, 2)}\n`);
}

/** Copies this build's commands, if it has any, to the one place that an editor is told of. */
export function publishCompileCommands({ folder }: BuildRecord): void {
  const own = join(folder, FILE_NAME);
  if (isFile(own)) writeIfChanged(join(dirname(folder), FILE_NAME), readFileSync(own));
}
