import { firmwareNamed } from "../capabilities/firmware.ts";
import { capabilitiesNamed, grantFor } from "../capabilities/grant.ts";
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import type { SensorValue } from "../devices/sim/console/sensors.ts";
import type { Tape } from "../devices/tape.ts";
import type { App } from "../manifest/types.ts";
import { AkiraError } from "../support/errors.ts";
import { type Duration, toMicros, toMillis } from "../support/units.ts";
import { BoardLink } from "./board-link.ts";
import { Device } from "./device.ts";
import type { Instrument } from "./instrument.ts";
import { parseAllowedHost } from "./outside/allowed-host.ts";
import { type SerialOptions, serialSetup } from "./outside/serial-options.ts";
import type { ServiceFactories } from "./outside/services.ts";
import type { OpenStorage, Platform } from "./platform.ts";
import { Kernel } from "./schedule/kernel.ts";
import type { BoardSetup, TimeMode } from "./setup.ts";

const DEFAULT_HANG_AFTER = "10s";

/** What all the boards of a run share. */
export interface WorldOptions {
  /** Default `virtual`. */
  readonly time?: TimeMode;
  /** The seed of all randomness in virtual time. Default 1. */
  readonly seed?: number;
  /**
   * Pre-empts an app that computes without waiting, so that time goes on and the device survives. It
   * is the default wherever a second app could start.
   */
  readonly isolate?: boolean;
  /** Give up on a lone app that makes no host call for this long, by the wall clock. Default 10 s. */
  readonly hangAfter?: Duration | null;
}

export interface BoardOptions extends SerialOptions {
  /** Default: that of `sim/desktop`. */
  readonly hardware?: Hardware;
  /** A release to behave as, such as `1.5.8`. */
  readonly firmware?: string;
  /**
   * Let the apps' work take the time that it would on the board, by an estimate within about a factor of
   * two. Real time then becomes paced time.
   */
  readonly deviceTime?: boolean;
  /** Stop an app at its first misuse of memory, and list the blocks that it leaks. */
  readonly sanitize?: boolean;
  /** @internal Further analyses to run the apps under. */
  readonly instruments?: readonly Instrument[];
  /** Capabilities to take away from every app. */
  readonly deny?: readonly string[];
  /** A folder to keep files and settings in. Without it they last until the device is closed. */
  readonly data?: string;
  /** How long the board has been up when the run begins. A reboot sets it to 0. */
  readonly uptime?: Duration;
  /** The sensors' starting values, by name. */
  readonly sensors?: Readonly<Record<string, SensorValue>>;
  /** What apps may reach beyond loopback, each as `HOST` or `HOST:PORT`. */
  readonly allowNet?: readonly string[];
  /** Open no socket at all. Peers can then be scripted, through the `network` part. */
  readonly offline?: boolean;
  /** @internal What a real board answered in a recorded run. */
  readonly tape?: Tape;
  /** The URL of a real broker, in place of the simulated one. */
  readonly mqtt?: string;
  /** Emit a `call` event for each host call. */
  readonly trace?: boolean;
  /** @internal */
  readonly services?: Partial<ServiceFactories>;
  /** How many lines `logs` holds at most. Default 100,000. */
  readonly keepLogLines?: number;
}

export interface BoardPlan extends BoardOptions {
  /** The name that `hardware` was resolved from, for watching its files. */
  readonly board?: string;
  readonly apps: readonly App[];
  readonly installed?: readonly App[];
}

/** Starts boards on one clock. Their apps are loaded, and first run when time is advanced. */
export async function boot(
  platform: Platform,
  plans: readonly BoardPlan[],
  options: WorldOptions = {},
): Promise<Device[]> {
  const { time: asked = "virtual", seed = 1, hangAfter = DEFAULT_HANG_AFTER } = options;
  const hangAfterMillis = hangAfter === null ? undefined : toMillis(hangAfter);
  const boards = plans.map(setupFor);
  // In real time an app's work takes what it takes on this machine.
  const time = asked === "real" && boards.some((board) => board.deviceTime) ? "paced" : asked;
  const isolate = options.isolate ?? canRunSeveralApps(boards);
  const kernel = new Kernel({ time, seed, isolate, hangAfterMillis }, platform);
  const storages: (OpenStorage | undefined)[] = [];
  const closeStorages = (): void => {
    for (const storage of storages) storage?.close();
  };
  void kernel.closed.then(closeStorages, closeStorages);
  try {
    for (const { dataFolder } of boards) {
      storages.push(dataFolder ? platform.openStorage(dataFolder) : undefined);
    }
    const links = boards.map(
      (setup, index) => new BoardLink(kernel, setup, { ...plans[index], storage: storages[index] }),
    );
    for (const link of links) await link.open();
    for (const [index, link] of links.entries()) {
      for (const [name, value] of Object.entries(plans[index]?.sensors ?? {})) {
        await link.send("sensors", { name, value });
      }
    }
    return links.map((link) => new Device(link));
  } catch (error) {
    await kernel.close();
    throw error;
  }
}

function setupFor(plan: BoardPlan): BoardSetup {
  const { apps, installed = [], hardware = DEFAULT_HARDWARE, deny = [], trace = false } = plan;
  // A misspelt capability throws here, before a folder or a port is opened.
  const ungated = deny.find((name) => capabilitiesNamed([name]).size === 0);
  if (ungated) throw new AkiraError(`'${ungated}' cannot be taken away`, "Every app has it.");
  const firmware = plan.firmware === undefined ? undefined : firmwareNamed(plan.firmware).name;
  const { data: dataFolder, mqtt: mqttUrl, allowNet = [], offline, tape } = plan;
  allowNet.forEach(parseAllowedHost);
  return {
    apps,
    installed,
    hardware,
    deny,
    trace,
    firmware,
    deviceTime: plan.deviceTime,
    sanitize: plan.sanitize,
    uptimeMicros: toMicros(plan.uptime ?? 0),
    dataFolder,
    mqttUrl,
    allowNet,
    offline,
    tape,
    ...serialSetup(plan, hardware),
  };
}

function canRunSeveralApps(boards: readonly BoardSetup[]): boolean {
  const apps = boards.flatMap((board) => [...board.apps, ...board.installed]);
  const [first] = apps;
  return !first || apps.length > 1 || grantFor(first.manifest.capabilities).has("app.control");
}
