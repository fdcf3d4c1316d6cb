import { fileURLToPath } from "node:url";
import type { App } from "../manifest/types.ts";
import { NODE } from "../node/platform.ts";
import { type BoardOptions, type BoardPlan, boot, type WorldOptions } from "../runtime/boot.ts";
import type { Device } from "../runtime/device.ts";
import { AkiraError } from "../support/errors.ts";
import { type AppSource, type ResolveOptions, resolveApp, resolveBoard } from "./resolve.ts";

/** A `file:` URL stands for its path. */
type Launchable = AppSource | URL;

export interface DeviceOptions extends BoardOptions, ResolveOptions {
  /** Apps to install without starting them, for other apps to start. */
  readonly install?: readonly Launchable[];
}

export interface LaunchOptions extends DeviceOptions, WorldOptions {}

export interface BoardLaunch extends DeviceOptions {
  readonly apps: Launchable | readonly Launchable[];
}

/** Puts an app, or several, on a device. They first run when the device's time is advanced. */
export async function launch(
  apps: Launchable | readonly Launchable[],
  options: LaunchOptions = {},
): Promise<Device> {
  const [device] = await launchTogether([{ ...options, apps }], options);
  return device;
}

/** Launches several boards on one clock, within reach of each other's radios. */
export async function launchTogether<const Boards extends readonly BoardLaunch[]>(
  boards: Boards,
  options: WorldOptions = {},
): Promise<{ -readonly [Index in keyof Boards]: Device }> {
  const plans: BoardPlan[] = [];
  for (const board of boards) plans.push(await planBoard(board));
  return (await boot(NODE, plans, options)) as { -readonly [Index in keyof Boards]: Device };
}

/** Reads the apps and the board that a launch names. */
export async function planBoard(board: BoardLaunch): Promise<BoardPlan> {
  const sources = [board.apps].flat().map(sourceOf);
  const { hardware, notes, optionsFor } = await resolveBoard(board, sources);
  const apps = await resolveAll(sources, optionsFor);
  const installed = await resolveAll([board.install ?? []].flat().map(sourceOf), (source) => ({
    ...optionsFor(source),
    manifest: undefined,
  }));
  if (apps[0]) apps[0] = { ...apps[0], warnings: [...notes, ...apps[0].warnings] };
  return { ...board, hardware: board.hardware ?? hardware, apps, installed };
}

/** Plain JavaScript can pass anything. */
function sourceOf(given: Launchable): AppSource {
  if (typeof given === "string") return given;
  if (given instanceof URL && given.protocol === "file:") return fileURLToPath(given);
  if (!(given instanceof URL) && given?.manifest) return given;
  throw new AkiraError(
    "An app to launch must be a path, a file: URL or an App",
    'For bytes, give what `await parseApp(bytes, "app.wasm")` returns.',
  );
}

/** Resolves the apps one by one, so that the first bad file is the one reported. */
async function resolveAll(
  sources: readonly AppSource[],
  optionsFor: (source: AppSource) => ResolveOptions,
): Promise<App[]> {
  const apps: App[] = [];
  for (const source of sources) apps.push(await resolveApp(source, optionsFor(source)));
  return apps;
}
