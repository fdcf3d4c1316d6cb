/** The first three steps of a build: read, merge and match. None needs a compiler. */

import { dirname, join, resolve } from "node:path";
import { AkiraError } from "../support/errors.ts";
import { matchCrate } from "./match/crate.ts";
import { Folders } from "./match/folders.ts";
import { matchModules, matchPreload, mergeRecipes } from "./match/modules.ts";
import { matchPipelines, type PipelinePaths, pipedOf } from "./match/pipelines.ts";
import { matchResources } from "./match/resources.ts";
import { matchStrip } from "./match/strip.ts";
import { Matcher } from "./match/targets.ts";
import { mergeHardware } from "./merge/hardware.ts";
import { macrosOf } from "./merge/macros.ts";
import { mergeManifest } from "./merge/manifest.ts";
import { mergeCreation, mergeMessages, mergeValues } from "./merge/settings.ts";
import { isFile, isFolder, PROJECT_FILE, projectFileIn, realPath } from "./paths.ts";
import { type ProjectFile, readProjectFile } from "./read/file.ts";
import { type Reading, readFiles } from "./read/read.ts";
import type { Project, ProjectOptions, Tools } from "./types.ts";
import { ANALYSES } from "./types.ts";

/**
 * Loads a project. Each file and folder that it reads is added to `consulted`, even when loading
 * then fails.
 */
export async function loadProject(
  path: string,
  options: ProjectOptions = {},
  consulted = new Set<string>(),
): Promise<Project> {
  const file = findProjectFile(path);
  const folder = dirname(file);
  const { mode = "release", component = false } = options;
  consulted.add(file);
  const app = readProjectFile(file);
  const reading = readFiles(folder, app, options, consulted);

  const warnings = mergeMessages(reading);
  const manifest = mergeManifest(reading, app.place);
  const values = { ...mergeValues(reading, options), hardware: mergeHardware(reading, mode) };
  const paths = pathsOf(app, reading);

  const folders = new Folders(paths.dist, consulted);
  const matcher = new Matcher(reading, folders);
  const recipeFor = mergeRecipes(reading);
  const { resources, data } = matchResources(matcher);
  const modules = matchModules(matcher, recipeFor);
  const assets = matchPipelines(reading, folders, paths);
  const piped = pipedOf(assets, paths.dist, recipeFor);
  const assigned = [...reading.variables.assigned].map(([name, { words }]) => [name, words]);

  return {
    ...manifest,
    ...values,
    ...(await matchStrip(reading)),
    folder,
    file,
    files: [...new Set(reading.layers.map(({ place }) => place.file))],
    board: reading.board,
    mode,
    analyses: ANALYSES.filter(
      (analysis) =>
        (analysis === "sanitize" && options.sanitize) || options.analyses?.includes(analysis),
    ),
    component,
    dist: paths.dist,
    variables: Object.fromEntries(assigned),
    tools: toolsOf(reading),
    creation: mergeCreation(reading),
    macros: macrosOf(values, [...data, ...resources, ...piped.resources], reading.layers),
    modules,
    crate: matchCrate(folder, [...modules, ...piped.modules], folders),
    resources,
    data,
    assets,
    piped,
    preload: matchPreload(reading, [...modules, ...piped.modules]),
    warnings,
    notes: reading.notes,
  };
}

/** Returns the module's default output path. */
export function outputOf({ dist, manifest, component, analyses }: Project): string {
  const folder = analyses.length > 0 ? join(dist, ".akira", analyses.join("-")) : dist;
  const stem = manifest.name.replace(/[^\p{L}\p{M}\p{N}_.-]/gu, "_");
  return join(folder, `${stem}${component ? ".component" : ""}.wasm`);
}

/**
 * Symbolic links in the folder are resolved, since a compiler that starts in it follows `..` that
 * way.
 */
function findProjectFile(path: string): string {
  const folder = realPath(resolve(isFile(path) ? dirname(path) : path));
  const file = projectFileIn(folder);
  if (file !== undefined && (isFolder(path) || realPath(resolve(path)) === file)) return file;
  throw new AkiraError(
    isFolder(path) ? `There is no ${PROJECT_FILE} in ${path}` : `${path} is not a project folder`,
    "Name a project's folder, or start one with `akira new NAME`.",
  );
}

function pathsOf({ settings, place }: ProjectFile, { variables, notes }: Reading): PipelinePaths {
  const written = settings.config?.paths ?? {};
  const at = place.at("config", "paths");
  const renamed = { bowerDirectory: "packageDirectory", bowerJson: "packageJson" };
  for (const [old, current] of Object.entries(renamed)) {
    if (old in written)
      notes.push(at.at(old).note("key-renamed", `this is read as ${current}`, "Rename it."));
  }
  const { dist = "dist/", bowerJson = "package.json", packageJson = bowerJson } = written;
  return {
    dist: variables.resolve({ value: dist, place: at.at("dist") }),
    packageJson: variables.resolve({ value: packageJson, place: at.at("packageJson") }),
  };
}

/** Returns where a build in this folder would look for its tools. The folder need not be a project. */
export function loadTools(path: string): Tools {
  const folder = realPath(resolve(path));
  const file = projectFileIn(folder);
  return toolsOf(readFiles(folder, file === undefined ? undefined : readProjectFile(file), {}));
}

function toolsOf({ variables, packages }: Reading): Tools {
  return {
    cc: variables.get("CC") || undefined,
    wasiSdk: variables.get("WASI_SDK_PATH") || undefined,
    wasiSysroot: variables.get("WASI_SYSROOT") || undefined,
    cargo: variables.get("CARGO") || undefined,
    rustFlags: variables.get("RUSTFLAGS") || undefined,
    searchPath: variables.get("PATH") ?? "",
    flags: variables.words("C_FLAGS"),
    libraries: variables.words("LIBRARIES"),
    assemblyScript: packages.find("assemblyscript"),
  };
}
