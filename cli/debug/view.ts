import type { Device } from "../../runtime/device.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import type { ScenarioFailure } from "../../scenario/result.ts";
import type { FailurePictures } from "../../scenario/step-context.ts";
import { AkiraError } from "../../support/errors.ts";
import { ScenarioScript } from "../../viewer/scenario/script.ts";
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
  script: ScenarioScript | undefined;
  private readonly viewer = new Viewer(note);

  static async open(flags: { readonly open?: boolean }): Promise<DeviceView> {
    const view = new DeviceView();
    await startViewer(view.viewer, flags);
    return view;
  }

  /** `onContinue` is called when the user has seen enough of a failure. */
  async show(scenario: Scenario, device: Device, onContinue: () => void): Promise<void> {
    const twin = "the debugger holds on to this device. Go back there, with continue -R.";
    const script = new ScenarioScript(scenario, device, { isLast: true, onContinue });
    this.script = script;
    this.viewer.show(await ViewerSession.of(device, { host: HOST, time: "virtual", script, twin }));
  }

  showFailure(failure: ScenarioFailure, pictures?: FailurePictures): void {
    if (!this.script) return;
    this.script.pictures = pictures;
    this.script.conclude({ failure });
  }

  /** Keeps the page as it is until the next board is shown. */
  hold(): void {
    this.viewer.hold();
  }

  close(): Promise<void> {
    return this.viewer.close();
  }
}
