import { AkiraError } from "../support/errors.ts";
import type { LoggedChange } from "./changes.ts";
import type { Device } from "./device.ts";
import { formatTime } from "./explain.ts";

/** A replay has done something that the run did not. */
export class ReplayDiffers extends AkiraError {
  constructor(what: string, micros: number) {
    super(`A replay differed from the run by ${formatTime(micros)}, in ${what}`);
  }
}

/** Makes the changes of one board's input log again, on a board that was launched in the same way. */
export class LogPlayer {
  private next: number;

  /** What the launch itself has logged is not repeated. Throws `ReplayDiffers` if the logs disagree on it. */
  constructor(
    private readonly device: Device,
    private readonly log: readonly LoggedChange[],
  ) {
    const own = device.inputs.log ?? [];
    this.next = own.length;
    if (JSON.stringify(own) !== JSON.stringify(log.slice(0, own.length))) {
      throw new ReplayDiffers("its first inputs", 0);
    }
  }

  /** Runs to the end of that instant, with every change up to it. Throws `ReplayDiffers`. */
  async playTo(until: number): Promise<void> {
    const { clock, inputs } = this.device;
    for (let entry = this.log[this.next]; entry && entry.micros <= until; ) {
      const { micros, position, change, result } = entry;
      if (position.kind === "frame") await clock.runTo({ until: micros, frames: position.count });
      else if (position.kind !== "immediate") await clock.runTo({ until: micros });
      // The entry says how it went, a refusal included.
      await inputs.apply(change).catch(() => undefined);
      const repeated = inputs.log?.[this.next];
      if (repeated?.result !== result || repeated.micros !== micros) {
        throw new ReplayDiffers("how it took an input", micros);
      }
      entry = this.log[++this.next];
    }
    await clock.runTo({ until });
  }
}
