/** Turns what a user names into what the runtime takes. */
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import { readApp } from "../manifest/read-app.ts";
import type { App, ReadOptions } from "../manifest/types.ts";
import { isFolder } from "./paths.ts";

/** The path of a `.wasm`, `.wat` or `.akpkg`, or an app that has been read. */
export type AppSource = string | App;

export interface ResolveOptions extends ReadOptions {
  /** A built-in board, one in `targets/`, an npm package or `PLATFORM:PATH`. Default `sim/desktop`. */
  readonly board?: string;
}

export async function resolveApp(source: AppSource, options: ResolveOptions = {}): Promise<App> {
  return typeof source === "string" ? readApp(source, options) : source;
}

/** The board that `apps` run on. The first project among them chooses the default, and amends it. */
export async function resolveHardware(
  options: ResolveOptions,
  apps: readonly AppSource[] = [],
): Promise<Hardware> {
  const project = apps.find(isProject);
  if (options.board === undefined && project === undefined) return DEFAULT_HARDWARE;
  const { loadBoard } = await import("./hardware.ts");
  return loadBoard(options, project).hardware;
}

function isProject(source: AppSource): source is string {
  return typeof source === "string" && isFolder(source);
}
