import { firmwareNamed } from "../capabilities/firmware.ts";
import { capabilitiesNamed, grantFor } from "../capabilities/grant.ts";
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Hardware } from "../devices/hardware.ts";
import type { SensorValue } from "../devices/sim/console/sensors.ts";
import type { Tape } from "../devices/tape.ts";
import type { App } from "../manifest/types.ts";
import { AkiraError } from "../support/errors.ts";
import { type Duration, toMillis } from "../support/units.ts";
import { BoardLink } from "./board-link.ts";
import { openDataFolders } from "./data-folder.ts";
import { Device } from "./device.ts";
import { parseAllowance } from "./net/allowance.ts";
import { type SerialOptions, serialSetup } from "./serial/options.ts";
import type { ServiceFactory } from "./services.ts";
import type { BoardSetup, TimeMode } from "./setup.ts";
import { KernelClient } from "./threads/kernel-client.ts";

const DEFAULT_HANG_AFTER = "10s";

/** What all the boards of a run share. */
export interface WorldOptions {
  /** Default `virtual`. */
  readonly time?: TimeMode;
  /** Of all that is random in virtual time. Default 1. */
  readonly seed?: number;
  /**
   * Give every app a thread of its own, so that one in an endless loop can be stopped and the device
   * lives on. It is the default wherever a second app could start.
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
  /** Capabilities to take away from every app. */
  readonly deny?: readonly string[];
  /** A folder to keep files and settings in. Without it they last until the device is closed. */
  readonly data?: string;
  /** Starting values, by name. */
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
  readonly services?: Readonly<Record<string, ServiceFactory>>;
  /** How many lines `logs` holds at most. Default 100,000. */
  readonly keepLogLines?: number;
}

export interface BoardPlan extends BoardOptions {
  /** The name that `hardware` was resolved from, for watching its files. */
  readonly board?: string;
  readonly apps: readonly App[];
  readonly installed?: readonly App[];
}

/** Starts boards on one clock. Their apps are loaded, and first run when time is let pass. */
export async function boot(
  plans: readonly BoardPlan[],
  options: WorldOptions = {},
): Promise<Device[]> {
  const { time = "virtual", seed = 1, hangAfter = DEFAULT_HANG_AFTER } = options;
  const hangAfterMillis = hangAfter === null ? undefined : toMillis(hangAfter);
  const boards = plans.map(setupFor);
  const letGo = openDataFolders(boards.flatMap((board) => board.dataFolder || []));
  const client = new KernelClient({
    boards,
    time,
    seed,
    isolate: options.isolate ?? needsIsolation(boards),
  });
  void client.closed.then(letGo, letGo);
  const links = boards.map(
    (setup, index) => new BoardLink(client, index, setup, plans[index] ?? {}),
  );
  try {
    await client.open(hangAfterMillis);
    await Promise.all(links.map((link, index) => prepare(link, plans[index]?.sensors)));
  } catch (error) {
    await client.close();
    throw error;
  }
  return links.map((link) => new Device(link));
}

function setupFor(plan: BoardPlan): BoardSetup {
  const { apps, installed = [], hardware = DEFAULT_HARDWARE, deny = [], trace = false } = plan;
  // Refuses a misspelling before a thread is taken.
  const ungated = deny.find((name) => capabilitiesNamed([name]).size === 0);
  if (ungated) throw new AkiraError(`'${ungated}' cannot be taken away`, "Every app has it.");
  const firmware = plan.firmware === undefined ? undefined : firmwareNamed(plan.firmware).name;
  const { data: dataFolder, mqtt: mqttUrl, allowNet = [], offline, tape } = plan;
  allowNet.forEach(parseAllowance);
  return {
    apps,
    installed,
    hardware,
    deny,
    trace,
    firmware,
    dataFolder,
    mqttUrl,
    allowNet,
    offline,
    tape,
    ...serialSetup(plan, hardware),
  };
}

function needsIsolation(boards: readonly BoardSetup[]): boolean {
  const apps = boards.flatMap((board) => [...board.apps, ...board.installed]);
  const [first] = apps;
  return !first || apps.length > 1 || grantFor(first.manifest.capabilities).has("app.control");
}

async function prepare(link: BoardLink, sensors: BoardOptions["sensors"] = {}): Promise<void> {
  await link.services.start();
  await Promise.all(
    Object.entries(sensors).map(([name, value]) =>
      link.command("send", "sensors", { name, value }),
    ),
  );
}
