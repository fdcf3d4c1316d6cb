import { DeviceError } from "../../devices/errno.ts";
import { type Delivery, validate } from "../../shell/installer.ts";
import type { System } from "../../shell/system.ts";
import { AkiraError } from "../../support/errors.ts";
import { Scene } from "../../viewer/scene.ts";
import { Viewer } from "../../viewer/viewer.ts";
import { startViewer } from "../viewer.ts";
import type { ShellFlags } from "./flags.ts";
import type { Offer } from "./offers.ts";

/** The shell's device outlasts its apps, so a restart is a reboot, and a dropped app is installed. */
export async function offerViewer(system: System, flags: ShellFlags): Promise<Offer> {
  const { device, pace } = system;
  const viewer = new Viewer();
  const host = {
    restart: () => device.reboot().then(() => pace.settle()),
    load: (delivery: Delivery) => installAndStart(system, delivery),
  };
  const clock = flags.fast ? ({ time: "virtual" } as const) : ({ time: "real", goal: {} } as const);
  viewer.show(await Scene.of(device, { host, ...clock }));
  await startViewer(viewer, flags);
  return viewer;
}

async function installAndStart(system: System, delivery: Delivery): Promise<void> {
  const { apps } = system.device;
  const app = await validate(system, delivery);
  try {
    await apps.install(app, { replace: true });
    await apps.start(app.manifest.name);
  } catch (error) {
    throw error instanceof DeviceError ? new AkiraError(error.message) : error;
  }
  await system.pace.settle();
}
