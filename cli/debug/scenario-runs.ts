import type { Repeater } from "../../debug/reversal.ts";
import type { Device } from "../../runtime/device.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import { perform, type ScenarioOptions } from "../../scenario/perform.ts";
import type { ScenarioResult } from "../../scenario/result.ts";
import { AkiraError } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";
import { obstacleOn } from "../../viewer/rewind/obstacle.ts";
import { narrate, narrateFromNow } from "../run/narrate.ts";
import type { DebugSession } from "./session.ts";
import type { DeviceView } from "./view.ts";

interface Options {
  /** The index of the debugged app's board. */
  readonly board: number;
  readonly session: DebugSession;
  readonly view?: DeviceView;
  readonly trace?: boolean;
}

interface Run {
  readonly devices: Device[];
  isAbandoned: boolean;
}

/** A scenario's run under the debugger, and the replays that take its place when the user goes back. */
export class ScenarioRuns implements Repeater {
  private run: Run = { devices: [], isAbandoned: false };

  constructor(
    private readonly scenario: Scenario,
    private readonly options: Options,
  ) {}

  /** Resolves to the result of the run that is played to its end. */
  async play(): Promise<ScenarioResult> {
    for (;;) {
      const { run } = this;
      const [outcome] = await Promise.allSettled([perform(this.scenario, this.hooksFor(run))]);
      if (run.isAbandoned) continue;
      if (outcome.status === "rejected") throw outcome.reason;
      if (!this.options.session.debugger.isGoingBack) return outcome.value;
      throw new AkiraError(
        "A replay ended before the point that the run had reached",
        "A board's provider must do the same each time, or the debugger cannot go back.",
      );
    }
  }

  obstacle(): string | undefined {
    return this.run.devices.map(obstacleOn).find(Boolean);
  }

  async startOver(): Promise<void> {
    const old = this.run;
    old.isAbandoned = true;
    this.run = { devices: [], isAbandoned: false };
    this.options.view?.hold();
    // Given an error, the step that is waiting ends at once.
    await old.devices[0]?.lifetime.end(new AkiraError("The debugger went back"));
  }

  private hooksFor(run: Run): ScenarioOptions {
    const { session, view, trace } = this.options;
    const { file } = this.scenario;
    return {
      trace,
      onBoot: (device) => this.add(run, device),
      onStep: (index) => view?.script?.noteStep(index),
      overseer: {
        setTimer: session.debugger.runningTime.setTimer,
        async onFailure(failure, pictures) {
          if (run.isAbandoned) return;
          const { line = 1, expected, seen } = failure;
          view?.showFailure(failure, pictures);
          const description = `${file}:${line}: expected ${expected}, but saw ${seen}`;
          await session.debugger.stopForFailure(printable(description));
        },
      },
    };
  }

  private async add({ devices }: Run, device: Device): Promise<void> {
    const { session, view, board } = this.options;
    if (!session.debugger.isGoingBack) narrate(device);
    else void session.nextStop().then(() => device.lifetime.isOpen && narrateFromNow(device));
    if (devices.push(device) - 1 !== board) return;
    session.attach(device);
    await view?.show(this.scenario, device, () => session.debugger.detach());
  }
}
