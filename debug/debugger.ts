import type { App } from "../manifest/types.ts";
import type { Fitting, Instrument, Probe, ProbedRun, Target } from "../runtime/instrument.ts";
import { equalBytes } from "../support/bytes.ts";
import { namedLocalsOf } from "../wasm/dwarf/named-locals.ts";
import { functionPositionAt } from "../wasm/module.ts";
import { AFTER_WRITES, type DebugImports, debug, placeBit } from "../wasm/passes/debug.ts";
import { stopPlacesIn } from "../wasm/stop-places.ts";
import { Debuggee } from "./debuggee.ts";
import { type EventLoop, RunningTime } from "./running-time.ts";
import { Watchpoints } from "./watchpoints.ts";

const EVERY_PLACE = -1;

export type Stop =
  | { readonly reason: "entry" | "step" | "breakpoint" | "interrupt" }
  | { readonly reason: "watchpoint"; readonly address: number }
  | { readonly reason: "trap" | "denial" | "failure"; readonly description: string };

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
  readonly watchpoints = new Watchpoints();
  readonly runningTime: RunningTime;
  private readonly breakpoints = new Set<number>();
  /** The stop to make at the next place that the app reaches. */
  private pending: Stop | undefined = { reason: "entry" };
  /** What to call when the app goes on. */
  private thaws: (() => void)[] = [];
  private target: Target | undefined;
  private isDetached = false;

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
    const { thaws } = this;
    if (this.hasBreakpointAhead()) {
      this.stop = { reason: "breakpoint" };
      this.onStop?.(this.stop);
      return;
    }
    if (how === "step") this.pending ??= { reason: "step" };
    this.stop = undefined;
    this.thaws = [];
    this.arm();
    this.runningTime.setPaused(false);
    for (const thaw of thaws) thaw();
  }

  /** Stops the app wherever it is, even in a wait. */
  interrupt(): void {
    if (this.stop || !this.debuggee) return;
    this.debuggee.findPlace();
    this.halt(this.debuggee, { reason: "interrupt" });
  }

  /** Stops the app where it is, if it has a stack to show. Settles when it is resumed. */
  async stopForFailure(description: string): Promise<void> {
    const { debuggee } = this;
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

  private resumed(): Promise<void> {
    return new Promise((resolve) => this.thaws.push(resolve));
  }

  private probe(run: ProbedRun, { core }: Target): Probe {
    const debuggee = new Debuggee(run, core);
    const { stack } = debuggee;
    const imports: DebugImports = {
      ...stack.imports,
      enter: (start) => {
        if (this.debuggee !== debuggee) this.follow(debuggee);
        return stack.imports.enter(start);
      },
      reach: (depth, offset) => {
        const stop = this.stopAt(debuggee, offset);
        if (!stop) return 0;
        stack.moveTo(depth, offset);
        run.guest?.suspend();
        this.halt(debuggee, stop);
        return 1;
      },
    };
    return {
      imports,
      onDenial: (name, capability) => {
        if (!this.stopsAtDenials) return;
        const description = `${name} was denied, for lack of the capability '${capability}'`;
        this.pending = { reason: "denial", description };
        this.arm();
      },
      onTrap: ({ cause, stack: [innermost] }) => {
        if (this.isDetached || stack.isEmpty) return;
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
    this.debuggee?.setMask(this.isDetached ? 0 : asksEverywhere ? EVERY_PLACE : bits);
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

  private halt({ run }: Debuggee, stop: Stop): void {
    this.thaws.push(run.freeze());
    if (this.stop) return;
    this.stop = stop;
    this.pending = undefined;
    this.runningTime.setPaused(true);
    this.onStop?.(stop);
  }
}
