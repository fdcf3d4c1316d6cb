/** Turns what a user names into what the runtime takes. */

import { DEFAULT_BOARD, DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import { parseAppSync } from "../manifest/parse-app.ts";
import type { App, FileWarning, ReadOptions } from "../manifest/types.ts";
import { readApp, withManifestRead } from "../node/apps/read-app.ts";
import { withCore } from "../runtime/load/core.ts";
import { appAt } from "./find-apps.ts";
import { isFolder } from "./paths.ts";
import type { ProjectOptions } from "./types.ts";

/** The path of a `.wasm`, `.wat`, `.akpkg` or project folder, or of a folder with one of those, or an app that has been read. */
export type AppSource = string | App;

export interface ResolveOptions extends ReadOptions, ProjectOptions {
  /** A built-in board, one in `targets/`, an npm package or `PLATFORM:PATH`. Default `sim/desktop`. */
  readonly board?: string;
}

/** Reads an app. A project is built first, and a component is made ready to run. */
export async function resolveApp(source: AppSource, options: ResolveOptions = {}): Promise<App> {
  return withCore(typeof source === "string" ? await readOrBuild(appAt(source), options) : source);
}

async function readOrBuild(source: string, options: ResolveOptions): Promise<App> {
  if (!isFolder(source)) return readApp(source, options);
  const { buildProject } = await import("./build.ts");
  // The options may be a command's flags, whose `output` is not the build's.
  const { app } = await buildProject(source, { ...options, output: undefined });
  return options.manifest === undefined
    ? app
    : parseAppSync(app.wasm, app.file, withManifestRead(options));
}

export interface ResolvedBoard {
  /** Such as `esp32/akiraconsole`. */
  readonly id: string;
  readonly hardware: Hardware;
  /** Warnings about the board's files, unless a project's build reports them. */
  readonly notes: readonly FileWarning[];
  /** Returns the options to read an app with, so that every project is built for this one board. */
  optionsFor(app: AppSource): ResolveOptions;
}

/**
 * Returns the board that `apps` run on. The first project among them chooses the default, and amends
 * it.
 */
export async function resolveBoard(
  options: ResolveOptions,
  apps: readonly AppSource[] = [],
): Promise<ResolvedBoard> {
  const source = apps.find(isProject);
  const project = source && appAt(source);
  if (options.board === undefined && project === undefined) {
    return { id: DEFAULT_BOARD, hardware: DEFAULT_HARDWARE, notes: [], optionsFor: () => options };
  }
  const { loadBoard } = await import("./hardware.ts");
  const context = project === undefined ? undefined : { project };
  const { id, hardware, notes, platform, path } = loadBoard(options, context);
  const board = path === null ? platform : `${platform}:${path}`;
  return {
    id,
    hardware,
    notes: context ? [] : notes,
    optionsFor: (app) => (app === source ? options : { ...options, board }),
  };
}

export async function resolveHardware(
  options: ResolveOptions,
  apps: readonly AppSource[] = [],
): Promise<Hardware> {
  return (await resolveBoard(options, apps)).hardware;
}

export function isProject(source: AppSource): source is string {
  return typeof source === "string" && isFolder(appAt(source));
}
