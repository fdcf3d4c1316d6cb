/** Turns what a user names into what the runtime takes. */
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import { readApp } from "../manifest/read-app.ts";
import type { App, ReadOptions } from "../manifest/types.ts";
import { AkiraError } from "../support/errors.ts";

/** The path of a `.wasm`, `.wat` or `.akpkg`, or an app that has been read. */
export type AppSource = string | App;

export interface ResolveOptions extends ReadOptions {
  /** A built-in board. Default `sim/desktop`. */
  readonly board?: string;
}

export async function resolveApp(source: AppSource, options: ResolveOptions = {}): Promise<App> {
  return typeof source === "string" ? readApp(source, options) : source;
}

export async function resolveHardware({ board }: ResolveOptions): Promise<Hardware> {
  if (board === undefined || board === "sim/desktop") return DEFAULT_HARDWARE;
  throw new AkiraError(`There is no board named '${board}'`, "Choose from: sim/desktop.");
}
