import type { Stop } from "./stop.ts";

/** What only the command that owns a run can do. */
export interface Repeater {
  /** Returns why a replay would not be the same run, if it would not. */
  obstacle(): string | undefined;
  /** Ends the run in silence, and starts it anew. Settles once the old run can do no more. */
  startOver(): Promise<void>;
}

/**
 * One reverse-continue. A first replay goes as far as the user was, and notes the last breakpoint or
 * watchpoint on the way. A second one stops there. Moments are as `Debuggee.moment` counts them.
 */
export class Reversal {
  /** The moment at which the present replay ends. */
  goal: number;
  isSearching = true;
  private found: { readonly moment: number; readonly stop: Stop };

  /** `origin` is the last moment that was reached. A breakpoint there counts only if the app has left it. */
  constructor(
    entry: number,
    private readonly origin: number,
    private readonly hasLeftOrigin: boolean,
  ) {
    this.goal = origin;
    this.found = { moment: entry, stop: { reason: "start" } };
  }

  get stop(): Stop {
    return this.found.stop;
  }

  /** A change is seen at the place after it. Going back, the app stops at the one before, as under rr. */
  noteChange(moment: number, address: number): void {
    this.note(moment - 1, { reason: "watchpoint", address });
  }

  noteBreakpoint(moment: number): void {
    if (moment < this.origin || this.hasLeftOrigin) this.note(moment, { reason: "breakpoint" });
  }

  endSearch(): void {
    this.isSearching = false;
    this.goal = this.found.moment;
  }

  private note(moment: number, stop: Stop): void {
    if (moment >= this.found.moment) this.found = { moment, stop };
  }
}
