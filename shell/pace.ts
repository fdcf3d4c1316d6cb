import { setTimeout } from "node:timers/promises";
import type { Device } from "../runtime/device.ts";
import { LONGEST_TIMER_MILLIS } from "../support/units.ts";

/** How time passes for the commands. */
export interface Pace {
  /** Lets the apps that start at boot run. Call it once their log has a listener. */
  begin(): void;
  wait(millis: number, signal?: AbortSignal): Promise<void>;
  /** Lets apps run that a command has just made ready, so that their output follows its reply. */
  settle(): Promise<void>;
}

/** In virtual time, the steps between which a long wait can be interrupted. */
const STEP_MILLIS = 60_000;
/** How long the prompt waits for an app that has started but never waits. */
const SETTLE_MILLIS = 25;

/** Errors can be ignored here: the device keeps its failure, and every later command throws it. */
const ignore = (): void => undefined;

/** Returns a pace whose clock stands still except during a wait. */
export function steppedPace(device: Device): Pace {
  // A second run would cut the first short, so the runs of several terminals are queued.
  let last: Promise<unknown> = Promise.resolve();
  const advance = (millis: number): Promise<void> => {
    const turn = last.then(() => device.advance(millis));
    last = turn.catch(ignore);
    return turn;
  };
  return {
    begin: () => void advance(0).catch(ignore),
    async wait(millis, signal) {
      for (let left = millis; left > 0; left -= STEP_MILLIS) {
        signal?.throwIfAborted();
        await advance(Math.min(left, STEP_MILLIS));
      }
    },
    settle: () => advance(0),
  };
}

/** Returns the pace of a device in real time, whose clock runs until the device is closed. */
export function runningPace(device: Device): Pace {
  let started = true;
  device.on("app", ({ state }) => {
    started ||= state === "RUNNING";
  });
  return {
    begin: () => void device.clock.runTo({}).catch(ignore),
    wait: (millis, signal) =>
      setTimeout(Math.min(millis, LONGEST_TIMER_MILLIS), undefined, { signal }),
    async settle() {
      if (!started) return;
      started = false;
      let deadline: number | undefined;
      while (!(await device.apps.areAtRest())) {
        deadline ??= performance.now() + SETTLE_MILLIS;
        if (performance.now() > deadline) return;
        await setTimeout(1);
      }
    },
  };
}
