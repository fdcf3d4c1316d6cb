/** Turns what a user names into what the runtime takes. */
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import { parseAppSync, readApp } from "../manifest/read-app.ts";
import type { App, ReadOptions } from "../manifest/types.ts";
import { isFolder } from "./paths.ts";
import type { ProjectOptions } from "./types.ts";

/** The path of a `.wasm`, `.wat`, `.akpkg` or project folder, or an app that has been read. */
export type AppSource = string | App;

export interface ResolveOptions extends ReadOptions, ProjectOptions {
  /** A built-in board, one in `targets/`, an npm package or `PLATFORM:PATH`. Default `sim/desktop`. */
  readonly board?: string;
}

/** A project is built first. */
export async function resolveApp(source: AppSource, options: ResolveOptions = {}): Promise<App> {
  if (typeof source !== "string") return source;
  if (!isFolder(source)) return readApp(source, options);
  const { buildProject } = await import("./build.ts");
  // The options may be a command's flags, whose `output` is not the build's.
  const { app } = await buildProject(source, { ...options, output: undefined });
  return options.manifest === undefined ? app : parseAppSync(app.wasm, app.file, options);
}

/** The board that `apps` run on. The first project among them chooses the default, and amends it. */
export async function resolveHardware(
  options: ResolveOptions,
  apps: readonly AppSource[] = [],
): Promise<Hardware> {
  const project = apps.find(isProject);
  if (options.board === undefined && project === undefined) return DEFAULT_HARDWARE;
  const { loadBoard } = await import("./hardware.ts");
  return loadBoard(options, project === undefined ? undefined : { project }).hardware;
}

function isProject(source: AppSource): source is string {
  return typeof source === "string" && isFolder(source);
}
