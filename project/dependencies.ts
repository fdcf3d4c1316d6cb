/** The files that apps are made from, and waiting for one to change. */
import { join, resolve } from "node:path";
import { sidecarPath } from "../manifest/parse-app.ts";
import { nextChange } from "../node/watch.ts";
import { AkiraError } from "../support/errors.ts";
import { appAt } from "./find-apps.ts";
import { BuildRecord } from "./generate/record.ts";
import { loadBoard } from "./hardware.ts";
import { loadProject } from "./load.ts";
import { isFolder, isInside, PROJECT_FILE, stampOf, statOf } from "./paths.ts";
import type { AppSource, ResolveOptions } from "./resolve.ts";

export interface Dependencies {
  /**
   * Absolute paths, some of which may not exist yet. Headers are among them once a build has read
   * them.
   */
  readonly files: readonly string[];
  /** The folders in which a new file might become a dependency. */
  readonly folders: readonly string[];
}

/**
 * Returns the dependencies of plain apps and projects, and of their board. For a broken one, those
 * known so far.
 */
export async function dependenciesOf(
  apps: readonly AppSource[],
  options: ResolveOptions = {},
): Promise<Dependencies> {
  const paths = new Set<string>();
  if (options.manifest !== undefined) paths.add(options.manifest);
  for (const app of apps) {
    try {
      const path = typeof app === "string" ? appAt(app) : (app.project ?? app.file);
      await (isFolder(path) ? addProject : addPlainApp)(path, options, paths);
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
    }
  }
  const all = [...new Set([...paths].map((path) => resolve(path)))];
  return { files: all.filter((path) => !isFolder(path)), folders: all.filter(isFolder) };
}

/**
 * Call before building or reading the apps. Returns a function that waits until they would come out
 * differently, and that settles at once if that has happened meanwhile.
 */
export async function watchApps(
  apps: readonly AppSource[],
  options: ResolveOptions = {},
): Promise<() => Promise<void>> {
  const since = Date.now();
  const first = await dependenciesOf(apps, options);
  const stamps = new Map(first.files.map((file) => [file, stampOf(file)]));
  const isNews = (file: string): boolean =>
    stamps.has(file) ? stamps.get(file) !== stampOf(file) : (statOf(file)?.ctimeMs ?? 0) > since;
  return async () => {
    for (;;) {
      const { files, folders } = await dependenciesOf(apps, options);
      const known = [...stamps.keys(), ...files];
      const stop = new AbortController();
      // Watching starts before looking, so that no change falls between the two.
      const stirred = nextChange(
        [...known, ...folders.map((folder) => join(folder, "*"))],
        () => true,
        stop.signal,
      );
      const fresh = files
        .filter((file) => !stamps.has(file))
        .map((file) => [file, stampOf(file)] as const);
      if (known.some(isNews)) return stop.abort();
      for (const [file, stamp] of fresh) stamps.set(file, stamp);
      await stirred;
    }
  };
}

function addPlainApp(path: string, options: ResolveOptions, paths: Set<string>): void {
  paths.add(path).add(sidecarPath(path));
  if (options.board === undefined) return;
  const { hardware } = loadBoard(options, undefined, paths);
  if (hardware.provider) paths.add(hardware.provider);
}

async function addProject(
  path: string,
  options: ResolveOptions,
  paths: Set<string>,
): Promise<void> {
  paths.add(join(path, PROJECT_FILE));
  const project = await loadProject(path, options, paths);
  const { modules, resources, data, assets, hardware, dist } = project;
  const inputs = [...modules, ...resources, ...data, ...assets.flatMap((each) => each.inputs)];
  for (const input of inputs) paths.add(input.path);
  for (const file of project.crate) paths.add(file);
  if (hardware.provider) paths.add(hardware.provider);
  const outputs = [join(dist, ".akira"), ...assets.map(({ output }) => output)];
  for (const file of new BuildRecord(project).lastFiles()) {
    if (!outputs.some((output) => isInside(output, file))) paths.add(file);
  }
}
