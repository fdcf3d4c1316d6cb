import { Spread, type SpreadSummary } from "../support/spread.ts";

/** What an app would take of a device. Times are estimates, within about a factor of two. */
export interface UsageReport {
  /** The frames that this app drew. Without any, the next two are absent. */
  readonly frames: number;
  readonly instructionsPerFrame?: SpreadSummary;
  /** A frame's instructions, calls and flush, without the app's own waits. */
  readonly estimatedFrameMs?: SpreadSummary;
  /** All the app's work. */
  readonly estimatedBusyMs: number;
  /** Its work, over its work and its waits together: from 0 to 1. */
  readonly estimatedAwake: number;
  /** Bytes of the interpreter's stack: the most that the app needed, and what the device has. */
  readonly stack: { readonly deepest: number; readonly limit: number };
  /** Bytes written to files, and to settings with their keys. */
  readonly flashBytes: number;
}

/** One installed app's figures, over all its runs. */
export class Usage {
  busyMicros = 0;
  sleptMicros = 0;
  deepestStack = 0;
  flashBytes = 0;
  readonly frameInstructions = new Spread();
  readonly frameMicros = new Spread();

  constructor(private readonly stackLimit = 0) {}

  report(): UsageReport {
    const { busyMicros, sleptMicros } = this;
    const micros = this.frameMicros.summarise();
    return {
      frames: this.frameMicros.count,
      instructionsPerFrame: this.frameInstructions.summarise(),
      estimatedFrameMs: micros && { median: micros.median / 1000, worst: micros.worst / 1000 },
      estimatedBusyMs: Math.round(busyMicros) / 1000,
      estimatedAwake:
        busyMicros && Number((busyMicros / (busyMicros + sleptMicros)).toPrecision(4)),
      stack: { deepest: this.deepestStack, limit: this.stackLimit },
      flashBytes: this.flashBytes,
    };
  }
}
