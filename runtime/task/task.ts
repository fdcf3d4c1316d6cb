import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import type { HostResult } from "../../host-bindings/define.ts";
import type { GuestCall } from "../../host-bindings/guest-call.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import type { Eventually } from "../../support/eventually.ts";
import { formatBytes } from "../../support/units.ts";
import type { AppExit, StackFrame } from "../events.ts";
import type { CallCharge } from "../gate/call-charge.ts";
import type { Caller } from "../gate/caller.ts";
import { gate, resultOf } from "../gate/gate.ts";
import type { CallEntry } from "../gate/history.ts";
import type { Program } from "../load/program.ts";
import type { Schedulable, Scheduler, TurnState } from "../schedule/scheduler.ts";
import { WEIGHT_BETWEEN_LOOKS } from "../schedule/thread.ts";
import { BlockedCall } from "./blocked-call.ts";
import { BusyMeter } from "./busy-meter.ts";
import { Execution, type ExecutionHost } from "./execution.ts";
import type { TaskHost } from "./host.ts";
import type { AppMeter } from "./meter.ts";
import { RunningApp } from "./running-app.ts";
import { exitFor, type TaskExit } from "./traps.ts";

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
  private readonly scheduler: Scheduler;
  private readonly busy = new BusyMeter();
  private readonly call = new BlockedCall((entry, result) => this.settle(entry, result));
  /** Created on the first turn, since instantiation can trap. */
  private execution: Execution | undefined;
  private isSuspendedInCall = false;
  private isTurnOver = false;
  private wasPreempted = false;
  private isAwaitingIo = false;
  /** The callback that finishes a host call whose real I/O has completed. */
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
  }

  get wakeAt(): number {
    return this.host.suspended ? NEVER : this.call.until;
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
    if (this.host.suspended || !this.call.isOverAt(now)) return false;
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
  }

  proceed(): TurnState {
    if (this.isAwaitingIo) return "awaiting I/O";
    this.isTurnOver = this.wasPreempted = false;
    try {
      if (this.completion) this.completion();
      else this.runGuest();
      if (this.fault !== undefined) throw this.fault;
    } catch (error) {
      this.end(exitFor(error, this, this.program, this.execution?.guest));
    }
    return this.isTurnOver || this.hasEnded ? "over" : "unfinished";
  }

  beforeCall(): void {
    this.scheduler.catchUp();
  }

  afterCall(entry: CallEntry, charge: CallCharge, outcome: Eventually<HostResult>): number {
    if (typeof outcome === "object") {
      if ("callee" in outcome) return this.callBack(entry.copy(), charge, outcome);
      if (!(outcome instanceof Promise)) return this.wait(entry, charge, outcome);
      this.awaitIo(entry.copy(), charge, outcome);
      return 0;
    }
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
    this.meter.deviceStack = Math.max(this.meter.deviceStack, bytes);
    if (bytes > stackBytes) this.hitsDefect("small-stack", `it is ${formatBytes(stackBytes)}`);
  }

  pauseWith(result: number): void {
    if (this.isSuspendedInCall) return;
    this.isSuspendedInCall = true;
    this.call.result = result;
    this.execution?.guest.suspend();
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
    const instructions = this.execution?.guest.instructions ?? 0;
    this.meter.instructions += instructions - this.measuredInstructions;
    this.measuredInstructions = instructions;
    this.heap.measure();
  }

  protected currentFrame(): StackFrame | undefined {
    const offsets = this.hasEnded ? [] : (this.execution?.guest.stack(new Error()) ?? []);
    const frames = offsets.map((offset) => this.program.frameAt(offset));
    return frames.find(({ source }) => source) ?? frames[0];
  }

  private runGuest(): void {
    const { program, scheduler, history, busy } = this;
    this.execution ??= new Execution(
      program,
      program.imports.map((each, position) => gate(this, each, position)),
      this,
    );
    const { execution } = this;
    if (this.isSuspendedInCall) execution.answer(this.call.result);
    this.isSuspendedInCall = false;
    const callsBefore = history.count;
    const fuelBefore = execution.guest.fuel;
    const allowance = scheduler.preemptsByCount ? busy.fuelLeft : NEVER;
    const state = execution.run(
      Math.min(allowance, FUEL_AT_A_TIME - (fuelBefore % FUEL_AT_A_TIME)),
    );
    const fuel = execution.guest.fuel - fuelBefore;
    busy.spendFuel(fuel);
    const isComputing = state === "spent" || state === "paused";
    scheduler.noteWork(isComputing ? WEIGHT_BETWEEN_LOOKS : Math.floor(fuel / FUEL_PER_WEIGHT));
    scheduler.noteProgress(!isComputing || history.count !== callsBefore);
    if (state === "returned") this.end({ ending: "returned", value: execution.exitValue });
    else if (state === "spent") this.preemptIfDue();
  }

  private preemptIfDue(): void {
    const { scheduler } = this;
    scheduler.catchUp();
    const micros = scheduler.preemptsByCount ? this.busy.chargeFuel() : 0;
    if (micros > 0) {
      this.warn(
        "never-waits",
        `computed for ${Math.round(CALL_COSTS.fuel.free / 1e9)} billion instructions without waiting, so time goes on without it`,
        "If it is not stuck in a loop, let it call delay now and then.",
      );
    } else if (!(scheduler.isRealTime && scheduler.mustYield(this))) return;
    this.wasPreempted = true;
    this.block(sleep(scheduler.clock, micros));
  }

  /** Suspends the app if the call costs time, or if the scheduler or the thread is needed elsewhere. */
  private pay({ cost, isBrief, weight }: CallCharge, result: number): void {
    const { scheduler } = this;
    const micros = this.busy.charge(cost);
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
    const micros = this.busy.charge(cost);
    const isPlainSleep =
      wait.until > now && !wait.poll && !this.isTraced && !this.isSuspendedInCall;
    scheduler.noteWork(weight);
    if (isPlainSleep && scheduler.skipSleep(this, wait.until)) {
      entry.result = wait.otherwise;
      this.busy.rest();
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
      this.completion = () => {
        this.completion = undefined;
        const result = outcome();
        if (typeof result === "number") call.result = result;
        this.afterCall(entry, charge, result);
      };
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
    if (this.isTraced) this.host.emit({ type: "call", ...entry.describe(true) });
  }

  /** Checking each access would slow every app, so this looks once for what a write has left. */
  private checkCutMemory(): void {
    const { start = 0, end = 0 } = this.program.memory.cutOnDevice ?? {};
    const index = this.memory.bytes(start, end - start).findIndex((byte) => byte !== 0);
    if (index >= 0) this.hitsDefect("memory-cut", `it wrote at 0x${(start + index).toString(16)}`);
  }

  private end(exit: TaskExit): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.scheduler.remove(this);
    this.measure();
    this.checkCutMemory();
    this.history.release(this);
    this.onEnd({ ...exit, held: this.resources.releaseAll(exit.ending) });
  }
}
