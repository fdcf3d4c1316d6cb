import { isAbsolute, resolve } from "node:path";
import { packagePath } from "../node/package.ts";
import { isRecord } from "../support/json.ts";
import { jsonText } from "../support/text.ts";
import { outputOf } from "./load.ts";
import { includeDirsOf } from "./match/modules.ts";
import { inC } from "./merge/macros.ts";
import { byCodePoint, isInside, isOurs, pathFrom } from "./paths.ts";
import type { Project } from "./types.ts";

/** Returns the text of `--print-config`, which is the same wherever the project and akira are. */
export function formatConfig(project: Project, output = outputOf(project)): string {
  const { folder, board, hardware, modules } = project;
  const akira = packagePath();
  const shown = (path: string): string =>
    isOurs(path) || (isInside(akira, path) && !isInside(akira, folder) && !isInside(folder, path))
      ? `$(AKIRA)/${pathFrom(akira, path)}`
      : pathFrom(folder, path);
  const located = <Item extends { path: string }>(item: Item): Item => ({
    ...item,
    path: shown(item.path),
  });
  const word = (text: string): string => {
    const [, flag = "", path = ""] = /^(-[IL])?(.*)$/s.exec(text) ?? [];
    return isAbsolute(path) ? flag + shown(path) : text;
  };
  const variables = Object.entries(project.variables).map(([name, words]) => [
    name,
    words.map(word).join(" "),
  ]);
  const macros = project.macros.filter(({ name }) => name !== "CONFIG_JSON");
  const config = {
    board: { ...board, path: board.path && shown(board.path) },
    mode: project.mode,
    output: shown(resolve(output)),
    files: project.files.filter((file) => !isOurs(file)).map(shown),
    manifest: project.writtenManifest,
    variables: Object.fromEntries(variables),
    defines: project.defines,
    config: project.config,
    creation: project.creation,
    macros: Object.fromEntries(macros.map(({ name, value }) => [name, inC(value)])),
    modules: modules.map(located),
    includeDirs: includeDirsOf(modules).map(shown),
    resources: project.resources.map(located),
    data: project.data.map(located),
    assets: project.assets.map(({ isFolder, ...asset }) => ({
      ...asset,
      output: shown(asset.output) + (isFolder ? "/" : ""),
      inputs: asset.inputs.map(({ path }) => shown(path)),
    })),
    strip: project.strip,
    preload: project.preload,
    warnings: project.warnings,
    hardware: { ...hardware, provider: hardware.provider && shown(hardware.provider) },
  };
  return jsonText(config, withSortedKeys);
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => byCodePoint(a, b)));
}
