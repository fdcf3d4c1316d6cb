import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import type { Computation } from "../../host-bindings/computation.ts";
import type { CallCost, HostResult } from "../../host-bindings/define.ts";
import type { GuestCall } from "../../host-bindings/guest-call.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import type { Eventually } from "../../support/eventually.ts";
import { formatBytes } from "../../support/units.ts";
import type { GuestInstance } from "../../wasm/guest/instance.ts";
import type { AppExit, StackFrame } from "../events.ts";
import { type CallCharge, PIECE } from "../gate/call-charge.ts";
import type { GuestImport } from "../gate/call-path.ts";
import type { Caller, Outcome, Postponed } from "../gate/caller.ts";
import { gate, orErrorCode, resultOf } from "../gate/gate.ts";
import type { CallEntry } from "../gate/history.ts";
import type { FunctionImport } from "../load/link.ts";
import type { Program } from "../load/program.ts";
import { authorsFrameIn } from "../load/source-path.ts";
import type { Schedulable, Scheduler, TurnState } from "../schedule/scheduler.ts";
import { WEIGHT_BETWEEN_LOOKS } from "../schedule/thread.ts";
import { BlockedCall } from "./blocked-call.ts";
import { BusyMeter } from "./busy-meter.ts";
import { DeviceTime } from "./device-time.ts";
import { Execution, type ExecutionHost } from "./execution.ts";
import type { TaskHost } from "./host.ts";
import type { AppMeter } from "./meter.ts";
import { RunningApp } from "./running-app.ts";
import { exitFor, type TaskExit } from "./traps.ts";
import { WorkEstimate } from "./work-estimate.ts";

/** A guest yields to the scheduler after this much fuel: a millisecond's worth, or twenty at worst. */
const FUEL_AT_A_TIME = 2 ** 20;
const FUEL_PER_WEIGHT = 4096;
const NEVER = Number.POSITIVE_INFINITY;
/** The result of `memory.atomic.wait` when no thread wakes it. An app has no other thread. */
const TIMED_OUT = 2;

/** A running app's turns: when it is suspended, and how it resumes. */
export class Task extends RunningApp implements Schedulable, Caller, ExecutionHost {
  readonly priority: number;
  readonly lastTurn = { micros: Number.NEGATIVE_INFINITY, number: 0 };
  hasOverstayed = false;
  readonly deviceTime: DeviceTime | undefined;
  private readonly scheduler: Scheduler;
  private readonly busy = new BusyMeter();
  private readonly estimate: WorkEstimate;
  private readonly sampler = this.probes.find(({ sampler }) => sampler)?.sampler;
  private readonly call = new BlockedCall((entry, result) => this.settle(entry, result));
  /** Created on the first turn, since instantiation can trap. */
  private execution: Execution | undefined;
  private isSuspendedInCall = false;
  private isTurnOver = false;
  private wasPreempted = false;
  private isAwaitingIo = false;
  /** What the next turn starts with: the rest of a call that computes, or waited for real I/O or device time. */
  private completion: (() => void) | undefined;
  /** The error that a host call threw. */
  private fault: unknown;
  private hasEnded = false;
  private measuredInstructions = 0;

  constructor(
    host: TaskHost,
    program: Program,
    meter: AppMeter,
    private readonly onEnd: (end: AppExit) => void,
  ) {
    super(host, program, meter);
    this.priority = this.manifest.priority;
    this.scheduler = host.scheduler;
    this.scheduler.tasks.push(this);
    this.estimate = new WorkEstimate(host, meter.usage, () => this.instructions);
    this.deviceTime = host.setup.deviceTime ? new DeviceTime(host, this.estimate) : undefined;
  }

  get wakeAt(): number {
    return this.host.sleep.isAsleep ? NEVER : this.call.until;
  }

  get guest(): GuestInstance | undefined {
    return this.execution?.guest;
  }

  private get instructions(): number {
    return this.guest?.instructions ?? 0;
  }

  get hasStartUp(): boolean {
    return this.program.start.entries.some(({ isStartUp }) => isStartUp);
  }

  get isStartingUp(): boolean {
    return this.execution?.entry?.isStartUp ?? false;
  }

  /** Whether the app is blocked in a wait, with nothing to do at this instant. */
  get atRest(): boolean {
    return !this.wasPreempted && !this.isAwaitingIo && this.wakeAt > this.scheduler.clock.micros;
  }

  isReady(): boolean {
    const now = this.scheduler.clock.micros;
    if (this.host.sleep.isAsleep || !this.call.isOverAt(now)) return false;
    if (this.call.restingSince < now) {
      this.busy.rest();
      this.hasOverstayed = false;
    }
    if (!this.wasPreempted && this.lastTurn.micros < now) this.busy.renewFuel();
    return true;
  }

  /**
   * Ends the app's turn. `restingSince` is given for a wait that the app asked for, and not for one
   * that pays for its work.
   */
  block(wait: Wait, restingSince = NEVER, entry?: CallEntry): void {
    this.isTurnOver = true;
    this.call.begin(wait, restingSince, entry);
    this.estimate.sleepFrom(restingSince);
  }

  proceed(): TurnState {
    if (this.isAwaitingIo) return "awaiting I/O";
    this.isTurnOver = this.wasPreempted = false;
    this.estimate.beginTurn();
    try {
      if (this.completion) this.completion();
      else this.runGuest();
      if (this.fault !== undefined) throw this.fault;
    } catch (error) {
      this.fault = undefined;
      const reason = this.probes.find(({ trap }) => trap)?.trap;
      const exit = exitFor(error, this, this.program, this.guest, reason);
      if (exit.trap) for (const probe of this.probes) probe.onTrap?.(exit.trap);
      if (this.scheduler.isFrozen) this.completion = () => this.finish(exit);
      else this.finish(exit);
    }
    this.estimate.endTurn();
    return this.isTurnOver || this.hasEnded ? "over" : "unfinished";
  }

  beforeCall(): void {
    this.scheduler.catchUp();
  }

  /** V8 inlines only so much into each import, so whatever is rare has a method of its own. */
  afterCall(entry: CallEntry, charge: CallCharge, outcome: Outcome): number {
    if (typeof outcome === "object") return this.continueCall(entry, charge, outcome);
    const result = outcome ?? 0;
    this.settle(entry, result);
    if (!(charge.isBrief && this.busy.countsFree(charge.cost))) this.pay(charge, result);
    return result;
  }

  readonly atomicWait = (result: number, timeoutNanos: number): number => {
    if (result !== TIMED_OUT || timeoutNanos === 0) return result;
    const { clock } = this.scheduler;
    const micros = timeoutNanos < 0 ? NEVER : Math.ceil(timeoutNanos / 1000);
    this.pauseWith(result);
    this.block(sleep(clock, micros, result), clock.micros);
    return result;
  };

  onDeeperStack(bytes: number): void {
    const { stackBytes } = this.host.firmware.engine;
    const { usage } = this.meter;
    usage.deepestStack = Math.max(usage.deepestStack, bytes);
    if (bytes > stackBytes) this.hitsDefect("small-stack", `it is ${formatBytes(stackBytes)}`);
  }

  pauseWith(result: number): void {
    if (this.isSuspendedInCall) return;
    this.isSuspendedInCall = true;
    this.call.result = result;
    this.guest?.suspend();
  }

  fail(error: unknown): void {
    this.fault ??= error;
    this.pauseWith(0);
  }

  stop(): void {
    this.end({ ending: "stopped" });
  }

  /** Brings the meter up to date. */
  measure(): void {
    const { instructions } = this;
    this.meter.instructions += instructions - this.measuredInstructions;
    this.measuredInstructions = instructions;
    this.allocator.measure();
    this.estimate.measure();
    for (const probe of this.probes) probe.measure?.();
  }

  hostMicros(): number {
    return this.estimate.hostMicros();
  }

  /** `sent` is how many pixels went to the display. */
  noteFrame(sent: number): void {
    this.estimate.endFrame(sent);
    if (this.scheduler.running !== this) this.sampler?.afterAutoFlush();
    // What an app has drawn is flushed even after its end.
    if (this.hasEnded) this.estimate.measure();
  }

  currentFrame(): StackFrame | undefined {
    const offsets = this.hasEnded ? [] : (this.guest?.stack(new Error()) ?? []);
    return authorsFrameIn(this.program.stackAt(offsets));
  }

  private runGuest(): void {
    const { program, scheduler, history, busy } = this;
    this.execution ??= new Execution(
      program,
      program.imports.map((each, position) => this.standIn(each) ?? gate(this, each, position)),
      this,
    );
    const { execution } = this;
    const untilSample = this.sampler?.beforeResume(execution.guest) ?? NEVER;
    if (this.isSuspendedInCall) execution.answer(this.call.result);
    this.isSuspendedInCall = false;
    const callsBefore = history.count;
    const fuelBefore = execution.guest.fuel;
    const meter = this.deviceTime ?? busy;
    const allowance = this.deviceTime || scheduler.preemptsByCount ? meter.fuelLeft : NEVER;
    const state = execution.run(
      Math.min(allowance, untilSample, FUEL_AT_A_TIME - (fuelBefore % FUEL_AT_A_TIME)),
    );
    const fuel = execution.guest.fuel - fuelBefore;
    meter.spendFuel(fuel);
    const isComputing = state === "spent" || state === "paused";
    scheduler.noteWork(isComputing ? WEIGHT_BETWEEN_LOOKS : Math.floor(fuel / FUEL_PER_WEIGHT));
    // Work that is held to the wall clock is slow by design, and no sign of a hang.
    const isHeldBack = this.deviceTime !== undefined && scheduler.pacer.followsWall;
    scheduler.noteProgress(!isComputing || isHeldBack || history.count !== callsBefore);
    if (state === "returned") this.finish({ ending: "returned", value: execution.exitValue });
    else if (state === "spent" && !(this.sampler && execution.guest.isAtCheckpoint))
      this.preemptIfDue();
  }

  /** Ends the app once the last of its work has taken its time. */
  private finish(exit: TaskExit): void {
    const micros = (!this.hasEnded && this.deviceTime?.charge()) || 0;
    const trap = exit.trap && { ...exit.trap, micros: exit.trap.micros + micros };
    if (micros > 0) this.resumeAfter(micros, () => this.end(trap ? { ...exit, trap } : exit));
    else this.end(exit);
  }

  private continueCall(
    entry: CallEntry,
    charge: CallCharge,
    outcome: Extract<Outcome, object>,
  ): number {
    if ("call" in outcome) return this.postpone(entry.copy(), charge, outcome);
    if ("callee" in outcome) return this.callBack(entry.copy(), charge, outcome);
    if ("next" in outcome) return this.compute(entry.copy(), charge, outcome);
    if (!(outcome instanceof Promise)) return this.wait(entry, charge, outcome);
    this.awaitIo(entry.copy(), charge, outcome);
    return 0;
  }

  private postpone(entry: CallEntry, charge: CallCharge, { micros, call }: Postponed): number {
    this.pauseWith(0);
    this.resumeAfter(micros, () => {
      entry.micros = this.scheduler.clock.micros;
      this.complete(entry, charge, orErrorCode(call));
    });
    return 0;
  }

  /** Does one piece in each step of the scheduler, as if the guest had made a call for each. */
  private compute(entry: CallEntry, charge: CallCharge, computation: Computation): number {
    this.pauseWith(0);
    this.completion = () => {
      const piece = computation.next();
      this.scheduler.catchUp();
      this.scheduler.noteProgress(true);
      if (piece.done) this.complete(entry, charge, piece.value);
      else this.pay(PIECE, 0);
    };
    return 0;
  }

  private resumeAfter(micros: number, completion: () => void): void {
    this.completion = completion;
    this.wasPreempted = true;
    this.block(sleep(this.scheduler.clock, micros));
  }

  /** Finishes a call that the guest is already suspended in. */
  private complete(entry: CallEntry, charge: CallCharge, outcome: Eventually<HostResult>): void {
    this.completion = undefined;
    if (typeof outcome === "number") this.call.result = outcome;
    this.afterCall(entry, charge, outcome);
  }

  private standIn(imported: FunctionImport): GuestImport | undefined {
    return this.probes.map((probe) => probe.standIn?.(imported)).find(Boolean);
  }

  private preemptIfDue(): void {
    const { scheduler } = this;
    scheduler.catchUp();
    const meter = this.deviceTime ?? (scheduler.preemptsByCount ? this.busy : undefined);
    const micros = meter?.chargeFuel() ?? 0;
    if (micros === 0 && !(scheduler.isRealTime && scheduler.mustYield(this))) return;
    if (micros > 0 && !this.deviceTime) {
      this.warn(
        "never-waits",
        `computed for ${Math.round(CALL_COSTS.fuel.free / 1e9)} billion instructions without waiting, so time goes on without it`,
        "If it is not stuck in a loop, let it call delay now and then.",
      );
    }
    this.wasPreempted = true;
    this.block(sleep(scheduler.clock, micros));
  }

  /** Under device time every call has a price, so an app that never waits needs no other. */
  private priceOf(cost: CallCost): number {
    const micros = this.busy.charge(cost);
    return this.deviceTime ? this.deviceTime.charge() : micros;
  }

  /** Suspends the app if the call costs time, or if the scheduler or the thread is needed elsewhere. */
  private pay({ cost, isBrief, weight }: CallCharge, result: number): void {
    const { scheduler } = this;
    const micros = this.priceOf(cost);
    if (isBrief) scheduler.catchUp();
    scheduler.noteWork(weight);
    if (micros > 0 || scheduler.mustYield(this)) {
      this.pauseWith(result);
      this.block(sleep(scheduler.clock, micros, result));
    } else if (this.hasEnded || scheduler.needsThread()) this.pauseWith(result);
  }

  /**
   * Blocks the app. A wait of zero length does not count as waiting, and is charged like any other
   * call.
   */
  private wait(entry: CallEntry, { cost, weight }: CallCharge, wait: Wait): number {
    const { scheduler } = this;
    const now = scheduler.clock.micros;
    const micros = this.deviceTime ? 0 : this.busy.charge(cost);
    const isPlainSleep =
      wait.until > now && !wait.poll && !this.isTraced && !this.sampler && !this.isSuspendedInCall;
    scheduler.noteWork(weight);
    if (isPlainSleep && scheduler.skipSleep(this, wait.until)) {
      entry.result = wait.otherwise;
      this.busy.rest();
      this.estimate.addSleep(wait.until - now);
      return wait.otherwise;
    }
    this.pauseWith(wait.otherwise);
    if (wait.until > now) this.block(wait, now, entry);
    else this.block({ ...wait, until: now + micros }, NEVER, entry);
    return 0;
  }

  private callBack(entry: CallEntry, charge: CallCharge, call: GuestCall): number {
    this.pauseWith(0);
    this.execution?.callBack(call, (result) => this.settle(entry, result));
    this.pay(charge, 0);
    return 0;
  }

  /**
   * Blocks the app on real I/O. In real time other apps run meanwhile. Otherwise the clock stands
   * still, so that a run repeats.
   */
  private awaitIo(entry: CallEntry, charge: CallCharge, io: Promise<HostResult>): void {
    const { scheduler, call } = this;
    const complete = (outcome: () => HostResult): void => {
      this.completion = () => this.complete(entry, charge, outcome());
      this.isAwaitingIo = false;
      call.until = scheduler.clock.micros;
      scheduler.wake();
    };
    io.then(
      (result) => complete(() => result),
      (error) => complete(() => resultOf(error)),
    );
    this.isAwaitingIo = true;
    this.pauseWith(0);
    if (scheduler.isRealTime) this.block({ until: NEVER, otherwise: 0 });
  }

  private settle(entry: CallEntry, result: number): void {
    entry.result = result;
    if (this.isTraced || this.sampler) this.showCall(entry, result);
  }

  private showCall(entry: CallEntry, result: number): void {
    if (this.isTraced) this.host.emit({ type: "call", ...entry.describe(true) });
    if (this.sampler?.afterCall(entry.resolved?.name ?? "")) this.pauseWith(result);
  }

  private end(exit: TaskExit): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.scheduler.remove(this);
    this.measure();
    this.checkMemoryAtEnd();
    const found = this.probes.map((probe) => probe.end?.(exit.ending));
    this.history.release(this);
    this.onEnd({
      ...Object.assign({}, exit, ...found),
      held: this.resources.releaseAll(exit.ending),
    });
  }
}
