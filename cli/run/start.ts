import { grantFor } from "../../capabilities/grant.ts";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { NODE } from "../../node/platform.ts";
import { planBoard } from "../../project/launch.ts";
import type { ProjectOptions } from "../../project/types.ts";
import { type BoardPlan, boot } from "../../runtime/boot.ts";
import type { Device } from "../../runtime/device.ts";
import type { Profiler } from "../../runtime/profiler/profiler.ts";
import { hasAudience, note, warnAbout } from "../terminal.ts";
import { launchOptionsFor, type RunFlags } from "./flags.ts";
import { narrate } from "./narrate.ts";
import { checkOutputs, type StartedRun } from "./outputs.ts";
import { playSensorLog } from "./sensor-log.ts";

/** A run whose files have been read, which can be started any number of times. */
export interface PlannedRun {
  readonly apps: readonly string[];
  readonly flags: RunFlags;
  readonly board: BoardPlan;
  /** The app was loaded in the viewer, in place of those that the command names. */
  readonly isFromPage?: boolean;
  /** It is given each device before that runs. */
  readonly debugSession?: { attach(device: Device): void };
  /** The device is for a replay of what the terminal has already shown. */
  readonly isTwin?: boolean;
}

export async function planRun(
  apps: readonly string[],
  flags: RunFlags,
  build: Pick<ProjectOptions, "analyses"> = {},
): Promise<PlannedRun> {
  const board = await planBoard({ ...launchOptionsFor(apps, flags), ...build, apps });
  for (const app of [...board.apps, ...(board.installed ?? [])]) warnAbout(app.warnings);
  checkOutputs(flags, board.hardware ?? DEFAULT_HARDWARE);
  return { apps, flags, board };
}

/**
 * Whether to open the viewer. By default, for an app that draws while someone watches at a speed
 * they can follow.
 */
export function wantsViewer({ flags, board }: PlannedRun): boolean {
  if (flags.view || flags.open) return true;
  if (flags.headless || flags.fast || !hasAudience() || !board.hardware?.display) return false;
  return [...board.apps, ...(board.installed ?? [])].some(({ manifest }) =>
    grantFor(manifest.capabilities).has("display.write"),
  );
}

/** Launches a device that prints to the terminal. No app time has passed yet. */
export async function startRun(run: PlannedRun, viewed = false): Promise<StartedRun> {
  const { flags } = run;
  const profiler = await profilerFor(flags, viewed);
  const instruments = [run.board.instruments ?? [], profiler ?? []].flat();
  const device = await bootRun({ ...run, board: { ...run.board, instruments } }, viewed);
  run.debugSession?.attach(device);
  if ((flags.port ?? flags.uart) !== undefined) {
    const { describeWiring } = await import("../../node/serial/describe.ts");
    note(describeWiring(device.setup, await device.connection()).join("\n"));
  }
  if (!run.isTwin) narrate(device);
  try {
    await sendFirstInputs(device, flags);
  } catch (error) {
    await device.lifetime.end();
    throw error;
  }
  return { device, profiler };
}

/** The viewer shows the costliest functions, except flat out, where finding them would slow the run. */
async function profilerFor(
  { profile, fast }: RunFlags,
  viewed: boolean,
): Promise<Profiler | undefined> {
  if (profile === undefined && (!viewed || fast)) return undefined;
  const { Profiler } = await import("../../runtime/profiler/profiler.ts");
  return new Profiler({ keepsAll: profile !== undefined });
}

/** Options that cut a trial device off from all that it would share with the running one. */
const SELF_CONTAINED = {
  offline: true,
  data: undefined,
  mqtt: undefined,
  port: undefined,
  baud: undefined,
  protocol: undefined,
  reconnect: undefined,
  uart: undefined,
  wireLog: undefined,
} as const;

/** Throws if this run could not start. It tries on a throw-away device, so nothing else is touched. */
export async function rehearseRun(run: PlannedRun): Promise<void> {
  const hardware = run.board.hardware && { ...run.board.hardware, provider: null };
  const device = await bootRun({ ...run, board: { ...run.board, ...SELF_CONTAINED, hardware } });
  try {
    await sendFirstInputs(device, run.flags);
  } finally {
    await device.lifetime.end();
  }
}

async function bootRun({ apps, flags, board }: PlannedRun, viewed = false): Promise<Device> {
  const plan = { ...board, deny: flags.deny, sensors: flags.sensor, deviceTime: flags.deviceTime };
  const [device] = (await boot(NODE, [plan], launchOptionsFor(apps, flags, viewed))) as [Device];
  return device;
}

async function sendFirstInputs(
  device: Device,
  { radio, sensors, sensor }: RunFlags,
): Promise<void> {
  if (radio !== undefined) await device.send("rf", { chip: radio });
  if (sensors !== undefined) await playSensorLog(device, sensors, Object.keys(sensor ?? {}));
}
