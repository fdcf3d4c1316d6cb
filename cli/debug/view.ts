import type { Device } from "../../runtime/device.ts";
import { AkiraError } from "../../support/errors.ts";
import { Viewer } from "../../viewer/server/viewer.ts";
import { type SessionHost, ViewerSession } from "../../viewer/session.ts";
import { note } from "../terminal.ts";
import { startViewer } from "../viewer.ts";

async function refuse(): Promise<never> {
  throw new AkiraError("The scenario decides what this board runs", "Start akira debug again.");
}

const HOST: SessionHost = { restart: refuse, load: refuse };

/** The viewer, for a board whose clock a scenario moves. */
export class DeviceView {
  private readonly viewer = new Viewer(note);

  static async open(flags: { readonly open?: boolean }): Promise<DeviceView> {
    const view = new DeviceView();
    await startViewer(view.viewer, flags);
    return view;
  }

  async show(device: Device): Promise<void> {
    const twin = "the debugger holds on to this device. Try akira test --open.";
    this.viewer.show(await ViewerSession.of(device, { host: HOST, time: "virtual", twin }));
  }

  close(): Promise<void> {
    return this.viewer.close();
  }
}
