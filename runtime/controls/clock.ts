import type { BoardLink } from "../board-link.ts";
import type { Goal, StopReason } from "../setup.ts";

/** Reads and moves app time. Boards that were launched together share it. */
export class DeviceClock {
  constructor(private readonly link: BoardLink) {}

  /** App time since the launch. */
  get micros(): number {
    return this.link.micros;
  }

  /** How long the running app has gone without waiting, by the wall clock. */
  get turnMillis(): number {
    return this.link.kernel.scheduler.turnMillis;
  }

  /** Whether a debugger has the apps stopped. */
  get isFrozen(): boolean {
    return this.link.kernel.scheduler.isFrozen;
  }

  /** Lets time pass until the goal is met. A run that is under way stops first, as "paused". */
  runTo(goal: Goal): Promise<StopReason> {
    return this.link.run(goal);
  }

  /** Stops the run that is under way, as "paused". */
  pause(): Promise<void> {
    return this.link.ask(({ scheduler }) => scheduler.finish("paused"));
  }

  /** As `pause`, but at the end of the instant, and after the inputs that wait for that. */
  pauseWhenSettled(): Promise<void> {
    const { kernel } = this.link;
    return kernel.request(() => kernel.scheduler.finish("paused"), "input");
  }

  /** Sets how many times faster than the wall clock paced or real time runs. */
  setSpeed(speed: number): Promise<void> {
    return this.link.ask(({ scheduler }) => scheduler.pacer.setSpeed(speed));
  }

  /** While on, paced time runs as fast as virtual time. No app can tell. */
  setHurried(on: boolean): Promise<void> {
    return this.link.ask(({ scheduler }) => scheduler.pacer.setHurried(on));
  }

  /** Calls `backlog` after events are delivered. No app runs until a promise that it returns settles. */
  throttleBy(backlog: () => Promise<unknown> | undefined): void {
    this.link.kernel.holdBack = backlog;
  }
}
