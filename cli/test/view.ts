import type { Device } from "../../runtime/device.ts";
import { loadScenario } from "../../scenario/format/load.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import { bootBoards, type ScenarioOptions } from "../../scenario/perform.ts";
import type { ScenarioResult } from "../../scenario/result.ts";
import { AkiraError } from "../../support/errors.ts";
import { ScenarioScript } from "../../viewer/scenario/script.ts";
import { Viewer } from "../../viewer/server/viewer.ts";
import { type SessionHost, type Twin, ViewerSession } from "../../viewer/session.ts";
import { note } from "../terminal.ts";
import { startViewer } from "../viewer.ts";

export interface Turn<Result> {
  readonly isLast: boolean;
  /** Runs the scenario. A failure is a result. */
  perform(scenario: Scenario, hooks: ScenarioOptions): Promise<Result>;
  print(result: Result): void;
}

/** Shows a suite's scenarios in the viewer, one after another. */
export class ScenarioViewer {
  private readonly viewer = new Viewer(note);

  constructor(private readonly options: ScenarioOptions) {}

  /** Nothing runs until the page is open, or a short scenario would be over unseen. */
  async open(flags: { open?: boolean }): Promise<void> {
    await startViewer(this.viewer, flags);
    note("The scenarios start once the page is open.");
    await this.viewer.firstVisit;
  }

  close(): Promise<void> {
    return this.viewer.close();
  }

  /** Runs a scenario, and again for each Restart. Returns the last result, once the user goes on. */
  async show<Result extends ScenarioResult>(first: Scenario, turn: Turn<Result>): Promise<Result> {
    for (let scenario = first; ; ) {
      const run = new WatchedRun(this.viewer, scenario, this.options, turn.isLast);
      const result = await turn.perform(scenario, run.hooks);
      if (!run.restartWith) {
        turn.print(result);
        await run.conclude(result);
      }
      if (!run.restartWith) return result;
      scenario = run.restartWith;
    }
  }
}

/** One run of one scenario. The page shows the board of the step that is under way. */
class WatchedRun implements SessionHost {
  /** The scenario as its file now is, once the user has asked for a restart. */
  restartWith?: Scenario;
  readonly hooks: ScenarioOptions = {
    isPaced: true,
    onBoot: (device) => this.add(device),
    onStep: (index) => this.noteStep(index),
    overseer: {
      // Paced time, and a person's pauses, would outlast any timeout.
      setTimer: () => () => undefined,
      onFailure: async (_, pictures) => {
        if (this.script) this.script.pictures = pictures;
      },
      beforeClose: async () => {
        for (const session of this.sessions) await session.keepLastState();
      },
    },
  };
  private readonly sessions: ViewerSession[] = [];
  private script?: ScenarioScript;
  private goOn?: () => void;

  constructor(
    private readonly viewer: Viewer,
    private readonly scenario: Scenario,
    private readonly options: ScenarioOptions,
    private readonly isLast: boolean,
  ) {}

  /** Shows the verdict. After a failure, or the last scenario, it waits for the user. */
  async conclude(result: ScenarioResult): Promise<void> {
    const { script, isLast } = this;
    script?.conclude(result);
    // Boards that could not be launched have left nothing to look at.
    if (!script || (result.passed && !isLast)) return;
    note(`Waiting for ${isLast ? "Finish" : "Next scenario"} or Restart in the viewer.`);
    await new Promise<void>((resolve) => {
      this.goOn = resolve;
    });
  }

  async restart(): Promise<void> {
    this.restartWith = await loadScenario(this.scenario.file, this.options);
    if (!this.sessions.some((session) => session === this.viewer.onShow)) return;
    this.viewer.hold();
    // Given an error, the step that is waiting ends at once.
    await this.sessions[0]?.device.lifetime.end(new AkiraError("The scenario was restarted"));
    this.goOn?.();
  }

  load(): never {
    throw new AkiraError("A scenario names its own apps", "To play another, use akira run.");
  }

  /** The boards share one clock, so the first one's script serves them all. */
  private async add(device: Device): Promise<void> {
    const { scenario, viewer, isLast } = this;
    const isFirst = !this.script;
    const onContinue = (): void => this.goOn?.();
    this.script ??= new ScenarioScript(scenario, device, { isLast, onContinue });
    const { script } = this;
    const twin =
      scenario.boards.length > 1 ? "the scenario has several boards." : () => this.twin();
    const session = await ViewerSession.of(device, {
      host: this,
      time: "paced",
      goal: {},
      script,
      twin,
    });
    this.sessions.push(session);
    if (!isFirst) return;
    await script.pace.setSpeed(viewer.onShow?.playback.speed ?? 1);
    viewer.show(session);
  }

  private noteStep(index: number): void {
    this.script?.noteStep(index);
    const session = this.sessions[this.scenario.steps[index]?.board ?? 0];
    if (session && session !== this.viewer.onShow) this.viewer.show(session);
  }

  private async twin(): Promise<Twin> {
    const [device] = await bootBoards(this.scenario, this.options);
    const options = { host: this, time: "virtual", goal: {}, twin: () => this.twin() } as const;
    return { session: await ViewerSession.of(device as Device, options) };
  }
}
