import type { App } from "../manifest/types.ts";
import type { Fitting, Instrument, Probe, ProbedRun, Target } from "../runtime/instrument.ts";
import { equalBytes } from "../support/bytes.ts";
import { namedLocalsOf } from "../wasm/dwarf/named-locals.ts";
import { functionPositionAt } from "../wasm/module.ts";
import { AFTER_WRITES, type DebugImports, debug, placeBit } from "../wasm/passes/debug.ts";
import { stopPlacesIn } from "../wasm/stop-places.ts";
import { Debuggee } from "./debuggee.ts";
import { type Repeater, Reversal } from "./reversal.ts";
import { type EventLoop, RunningTime } from "./running-time.ts";
import type { Stop } from "./stop.ts";
import { Watchpoints } from "./watchpoints.ts";

const EVERY_PLACE = -1;

const BEFORE_A_PLACE: readonly unknown[] = ["watchpoint", "denial"];

/** Stops and resumes one app, through all its runs. While it is stopped, so are the others and the clock. */
export class Debugger implements Instrument {
  /** Why the app is stopped. Undefined while it runs. */
  stop: Stop | undefined;
  /** The app's latest run. Undefined until it has begun to execute. */
  debuggee: Debuggee | undefined;
  /** It may be called from inside the guest, so it must not throw, or resume the app at once. */
  onStop: ((stop: Stop) => void) | undefined;
  stopsAtDenials = false;
  /** Without one, the app cannot go back. */
  repeater: Repeater | undefined;
  /** The user has changed the app's memory or given it an input, which no replay would repeat. */
  hasBeenSteered = false;
  readonly watchpoints = new Watchpoints();
  readonly runningTime: RunningTime;
  private readonly breakpoints = new Set<number>();
  /** The stop to make at the next place that the app reaches. */
  private pending: Stop | undefined = { reason: "entry" };
  /** What to call when the app goes on. */
  private thaws: (() => void)[] = [];
  private target: Target | undefined;
  private isDetached = false;
  private entryMoment: number | undefined;
  /** The app was stopped by the place that it is at, and not in a wait or a trap after it. */
  private isAtPlace = false;
  private reversal: Reversal | undefined;

  constructor(
    readonly app: App,
    loop: EventLoop,
  ) {
    this.runningTime = new RunningTime(loop);
  }

  fit(target: Target): Fitting {
    const { app, core, frames } = target;
    const isChosen =
      app.manifest.name === this.app.manifest.name && equalBytes(app.wasm, this.app.wasm);
    if (!isChosen) return { begin: () => ({}) };
    this.target = target;
    return {
      pass: { key: "debug", pass: debug(frames.lines, namedLocalsOf(core.module)) },
      begin: (run) => this.probe(run, target),
    };
  }

  /** The run is a replay that is on its way to an earlier moment. */
  get isGoingBack(): boolean {
    return this.reversal !== undefined;
  }

  /** Returns false for an offset in the module at which the app cannot stop. */
  addBreakpoint(offset: number): boolean {
    if (!this.target) return false;
    const { core, frames } = this.target;
    const owner = core.module.functions[functionPositionAt(core.module, offset)];
    const isPlace =
      owner && (offset === owner.offset || stopPlacesIn(owner, frames.lines).has(offset));
    if (isPlace) this.breakpoints.add(offset);
    return isPlace === true;
  }

  removeBreakpoint(offset: number): void {
    this.breakpoints.delete(offset);
  }

  /** A step goes as far as the next place at which the app can stop. */
  resume(how: "continue" | "step"): void {
    if (this.hasBreakpointAhead()) {
      this.stayFor({ reason: "breakpoint" });
      return;
    }
    if (how === "step") this.pending ??= { reason: "step" };
    this.stop = undefined;
    this.thaw();
  }

  /** Goes back to the last breakpoint or watched change, or else to the entry. */
  reverse(): void {
    const { debuggee, entryMoment = 0 } = this;
    if (!this.stop || !debuggee) return;
    const obstacle = this.obstacleToGoingBack();
    if (obstacle) {
      this.stayFor({ reason: "refusal", description: `cannot go back: ${obstacle}` });
      return;
    }
    this.reversal = new Reversal(entryMoment, debuggee.moment, !this.isAtPlace);
    this.stop = undefined;
    void this.replay();
  }

  /** Stops the app wherever it is, even in a wait. */
  interrupt(): void {
    if (this.stop) return;
    if (this.reversal && (!this.debuggee || this.thaws.length > 0)) {
      // It is between two replays, so the next one stops at its entry.
      this.pending = { reason: "entry" };
      this.reversal = undefined;
      return;
    }
    if (!this.debuggee) return;
    this.debuggee.findPlace();
    this.halt(this.debuggee, { reason: "interrupt" });
  }

  /** Stops the app where it is, if it has a stack to show. Settles when it is resumed. */
  async stopForFailure(description: string): Promise<void> {
    const { debuggee } = this;
    if (this.reversal) return;
    // A failure can be found while the user has the app stopped.
    if (this.stop) await this.resumed();
    if (!debuggee || debuggee.hasTrapped || debuggee.stack.isEmpty || this.isDetached) return;
    debuggee.findPlace();
    this.halt(debuggee, { reason: "failure", description });
    await this.resumed();
  }

  /** Lets the app go on, and never stops it again. */
  detach(): void {
    this.isDetached = true;
    this.resume("continue");
  }

  /** The app has stopped for another reason where a breakpoint is. As on a processor, that fires next. */
  private hasBreakpointAhead(): boolean {
    if (this.isDetached || !BEFORE_A_PLACE.includes(this.stop?.reason)) return false;
    return this.breakpoints.has(this.debuggee?.stack.offsets()[0] ?? 0);
  }

  private obstacleToGoingBack(): string | undefined {
    if (!this.repeater) return "only a scenario repeats. Save one with --record, and debug that.";
    if (this.hasBeenSteered) return "no replay would repeat your assignment or input.";
    return this.repeater.obstacle();
  }

  private async replay(): Promise<void> {
    // The guest may still be on the stack.
    await Promise.resolve();
    await this.repeater?.startOver();
    this.debuggee = undefined;
    this.thaw();
  }

  private thaw(): void {
    const { thaws } = this;
    this.thaws = [];
    this.arm();
    this.runningTime.setPaused(false);
    for (const thaw of thaws) thaw();
  }

  private stayFor(stop: Stop): void {
    this.stop = stop;
    this.onStop?.(stop);
  }

  private resumed(): Promise<void> {
    return new Promise((resolve) => this.thaws.push(resolve));
  }

  private probe(run: ProbedRun, { core }: Target): Probe {
    const debuggee = new Debuggee(run, core, this.debuggee?.moment ?? 0);
    const { stack } = debuggee;
    const imports: DebugImports = {
      ...stack.imports,
      enter: (start) => {
        if (this.debuggee !== debuggee) this.follow(debuggee);
        return stack.imports.enter(start);
      },
      reach: (depth, offset) => {
        const { reversal } = this;
        const stop = reversal
          ? this.passBy(reversal, debuggee, offset)
          : this.stopAt(debuggee, offset);
        if (!stop) return 0;
        stack.moveTo(depth, offset);
        run.guest?.suspend();
        if (reversal?.isSearching) this.endSearch(reversal, debuggee);
        else this.halt(debuggee, stop, true);
        return 1;
      },
    };
    return {
      imports,
      onDenial: (name, capability) => {
        if (!this.stopsAtDenials || this.reversal) return;
        const description = `${name} was denied, for lack of the capability '${capability}'`;
        this.pending = { reason: "denial", description };
        this.arm();
      },
      onTrap: ({ cause, stack: [innermost] }) => {
        if (this.isDetached || this.reversal || stack.isEmpty) return;
        debuggee.hasTrapped = true;
        stack.settleAt(innermost?.offset);
        this.halt(debuggee, { reason: "trap", description: `trap: ${cause}` });
      },
    };
  }

  /** Breakpoints and watchpoints carry over to the app's next run. */
  private follow(debuggee: Debuggee): void {
    this.debuggee = debuggee;
    this.watchpoints.forgetChanges(debuggee.memory);
    this.arm();
  }

  private arm(): void {
    const asksEverywhere = this.stop || this.pending;
    const watching = this.watchpoints.isEmpty ? 0 : AFTER_WRITES;
    const bits = [...this.breakpoints].reduce((mask, offset) => mask | placeBit(offset), watching);
    const isHurrying = this.isDetached || this.reversal?.isSearching === false;
    this.debuggee?.setMask(isHurrying ? 0 : asksEverywhere ? EVERY_PLACE : bits);
    this.debuggee?.setGoal(this.reversal?.goal ?? 0);
  }

  /** Returns a stop only at the replay's goal. */
  private passBy(reversal: Reversal, debuggee: Debuggee, offset: number): Stop | undefined {
    const { watchpoints } = this;
    if (!reversal.isSearching) {
      watchpoints.forgetChanges(debuggee.memory);
      return reversal.stop;
    }
    const { moment, memory } = debuggee;
    for (
      let at = watchpoints.takeChange(memory);
      at !== undefined;
      at = watchpoints.takeChange(memory)
    ) {
      reversal.noteChange(moment, at);
    }
    if (this.breakpoints.has(offset)) reversal.noteBreakpoint(moment);
    return moment === reversal.goal ? reversal.stop : undefined;
  }

  private endSearch(reversal: Reversal, { run }: Debuggee): void {
    reversal.endSearch();
    this.thaws.push(run.freeze());
    void this.replay();
  }

  private stopAt(debuggee: Debuggee, offset: number): Stop | undefined {
    // The viewer can start the app on a fresh device during a stop. That run must wait too.
    if (this.stop) return this.stop;
    const { pending, watchpoints } = this;
    if (pending?.reason === "denial") return pending;
    const address = watchpoints.isEmpty ? undefined : watchpoints.takeChange(debuggee.memory);
    if (address !== undefined) return { reason: "watchpoint", address };
    if (this.breakpoints.has(offset)) return { reason: "breakpoint" };
    return pending && !this.passesOver(offset, pending) ? pending : undefined;
  }

  /**
   * The entry lies beyond the linker's start-up code, which has no source. It is before the prologue,
   * or LLDB would pass over a breakpoint on the first line. A step ends after a prologue, which is a
   * function's first row, since variables cannot be read before.
   */
  private passesOver(offset: number, { reason }: Stop): boolean {
    const { core, frames } = this.target as Target;
    const [row] = frames.lines.within(offset, offset + 1);
    if (reason === "entry") return !row && !frames.lines.isEmpty;
    const owner = core.module.functions[functionPositionAt(core.module, offset)];
    if (!row || row.start !== owner?.offset) return false;
    return row.end < owner.offset + owner.body.length;
  }

  private halt({ run, moment }: Debuggee, stop: Stop, isAtPlace = false): void {
    this.thaws.push(run.freeze());
    if (this.stop) return;
    this.entryMoment ??= moment;
    this.isAtPlace = isAtPlace;
    this.pending = this.reversal = undefined;
    this.runningTime.setPaused(true);
    this.stayFor(stop);
  }
}
