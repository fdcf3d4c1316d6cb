import type { App } from "../manifest/types.ts";
import { type BoardOptions, type BoardPlan, boot, type WorldOptions } from "../runtime/boot.ts";
import type { Device } from "../runtime/device.ts";
import { warmUpKernel } from "../runtime/threads/kernel-pool.ts";
import { type AppSource, type ResolveOptions, resolveApp, resolveBoard } from "./resolve.ts";

export interface DeviceOptions extends BoardOptions, ResolveOptions {
  /** Apps to install without starting them, for other apps to start. */
  readonly install?: readonly AppSource[];
}

export interface LaunchOptions extends DeviceOptions, WorldOptions {}

export interface BoardLaunch extends DeviceOptions {
  readonly apps: AppSource | readonly AppSource[];
}

/** Puts an app, or several, on a device. They first run when the device is told to let time pass. */
export async function launch(
  apps: AppSource | readonly AppSource[],
  options: LaunchOptions = {},
): Promise<Device> {
  const [device] = await launchTogether([{ ...options, apps }], options);
  return device;
}

/** Several boards on one clock, within reach of each other's radios. */
export async function launchTogether<const Boards extends readonly BoardLaunch[]>(
  boards: Boards,
  options: WorldOptions = {},
): Promise<{ -readonly [Index in keyof Boards]: Device }> {
  warmUpKernel();
  const plans: BoardPlan[] = [];
  for (const board of boards) plans.push(await planBoard(board));
  return (await boot(plans, options)) as { -readonly [Index in keyof Boards]: Device };
}

/** Reads the apps and the board that a launch names. */
export async function planBoard(board: BoardLaunch): Promise<BoardPlan> {
  const sources = [board.apps].flat();
  const { hardware, notes, optionsFor } = await resolveBoard(board, sources);
  const apps = await resolveAll(sources, optionsFor);
  const installed = await resolveAll(board.install ?? [], (source) => ({
    ...optionsFor(source),
    manifest: undefined,
  }));
  if (apps[0]) apps[0] = { ...apps[0], warnings: [...notes, ...apps[0].warnings] };
  return { ...board, hardware: board.hardware ?? hardware, apps, installed };
}

/** One by one, so that the first bad file is the one reported. */
async function resolveAll(
  sources: readonly AppSource[],
  optionsFor: (source: AppSource) => ResolveOptions,
): Promise<App[]> {
  const apps: App[] = [];
  for (const source of sources) apps.push(await resolveApp(source, optionsFor(source)));
  return apps;
}
