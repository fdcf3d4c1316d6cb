import { DEFAULT_WAIT } from "../../runtime/device.ts";
import type { Screen } from "../../runtime/screen.ts";
import { toMicros } from "../../support/units.ts";
import type { Output } from "./outputs.ts";
import { haveAppsEnded } from "./outputs.ts";
import { Replay } from "./replay.ts";
import { type TimedStep, Transcript } from "./transcript.ts";

/** The outputs that a recording's inputs now cause. */
export interface NewOutputs {
  readonly steps: readonly TimedStep[];
  readonly until: number;
  readonly ended: boolean;
  readonly screen: Screen;
  /** The outputs differ from the recording's, so its steps are to be replaced. */
  readonly differ: boolean;
}

/** A replay for `--update`. It records the outputs anew, and a difference is no failure. */
export class Retake extends Replay {
  result?: NewOutputs;
  private readonly transcript = new Transcript();
  private end?: Pick<NewOutputs, "until" | "ended" | "screen">;
  private isExtending = false;

  override failure(): undefined {
    return undefined;
  }

  override async lookAtLastScreen(): Promise<void> {
    if (this.end) return;
    const { context, recording } = this;
    const { device } = context;
    const isDue = device.clock.micros <= recording.until;
    await this.runUntil(recording.until);
    // An app that used to end gets extra time to do so, or a later end would be missing from the
    // recording.
    this.isExtending = isDue && recording.ended === true && !haveAppsEnded(device);
    if (this.isExtending) {
      const within = Math.max(recording.until, toMicros(DEFAULT_WAIT));
      await context.eventually([], () => haveAppsEnded(device), within);
    }
    this.end = {
      until: this.isExtending ? device.clock.micros : recording.until,
      ended: isDue && haveAppsEnded(device),
      screen: await device.screen(),
    };
    this.isExtending = false;
  }

  override async finish(): Promise<void> {
    await this.lookAtLastScreen();
    await super.finish();
    const differ = super.failure() !== undefined;
    this.result = this.end && { ...this.end, steps: this.transcript.steps(), differ };
  }

  protected override isDecided(): boolean {
    return false;
  }

  protected override add(output: Output): void {
    super.add(output);
    const until = this.end?.until ?? this.recording.until;
    if (this.isExtending || output.micros <= until) this.transcript.add(output);
  }
}
