import { DeviceError } from "../../devices/errno.ts";
import type { Delivery } from "../../manifest/types.ts";
import { validate } from "../../shell/installer.ts";
import type { System } from "../../shell/system.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Warning } from "../../support/warnings.ts";
import type { Notice } from "../../viewer/protocol.ts";
import { Viewer } from "../../viewer/server/viewer.ts";
import { type SessionHost, ViewerSession } from "../../viewer/session.ts";
import { noticeOfLoad } from "../../viewer/status/notices.ts";
import { note } from "../terminal.ts";
import { startViewer } from "../viewer.ts";
import type { Endpoint } from "./endpoint.ts";
import type { ShellFlags } from "./flags.ts";

/**
 * Opens the viewer. The shell's device outlasts its apps, so a restart is a reboot, and a dropped
 * app is installed.
 */
export async function offerViewer(system: System, flags: ShellFlags): Promise<Endpoint> {
  const { device, pace } = system;
  const viewer = new Viewer(note);
  const host: SessionHost = {
    restart: () => device.reboot().then(() => pace.settle()),
    load: (delivery) => installAndStart(system, delivery),
    control: (action, app) => device.apps[action](app).then(() => pace.settle()),
  };
  const clock = flags.fast ? ({ time: "virtual" } as const) : ({ time: "real", goal: {} } as const);
  const twin = "the shell and its clients hold on to this device.";
  viewer.show(await ViewerSession.of(device, { host, twin, ...clock }));
  await startViewer(viewer, flags);
  return viewer;
}

/** As on a device, an app that installs stays installed even if it cannot start. */
async function installAndStart(system: System, delivery: Delivery): Promise<Notice> {
  const { device } = system;
  const { apps } = device;
  const app = await validate(system, delivery);
  const { name } = app.manifest;
  const replaces = (await apps.list()).some((each) => each.name === name);
  const known = device.warnings.length;
  await apps.install(app, { replace: true }).catch((error) => {
    throw error instanceof DeviceError
      ? new AkiraError(`${delivery.file}: ${error.message}`)
      : error;
  });
  const warnings: Warning[] = device.warnings.slice(known);
  await apps.start(name).catch((error) => {
    if (!(error instanceof DeviceError)) throw error;
    const remedy = error.errno === "EBUSY" ? "Stop one under Apps, and then start it." : undefined;
    warnings.unshift({
      code: "start-failed",
      message: `It has not started: ${error.message}.`,
      remedy,
    });
  });
  await system.pace.settle();
  const title = `Installed ${name}${replaces ? ", in place of the app of that name" : ""}`;
  return noticeOfLoad(title, delivery, app, warnings);
}
