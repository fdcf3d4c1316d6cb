import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import type { HostResult } from "../../host-bindings/define.ts";
import { Exit, Trap } from "../../host-bindings/memory.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import type { Eventually } from "../../support/eventually.ts";
import { GuestTrap } from "../../wasm/guest/instance.ts";
import type { AppEnd } from "../events.ts";
import type { CallCost } from "../gate/call-cost.ts";
import type { Caller } from "../gate/caller.ts";
import { gate, resultOf } from "../gate/gate.ts";
import type { CallEntry } from "../gate/history.ts";
import type { Program } from "../load/program.ts";
import type { Schedulable, Scheduler, TurnState } from "../schedule/scheduler.ts";
import { BusyMeter } from "./busy-meter.ts";
import { Execution, type ExecutionHost } from "./execution.ts";
import type { TaskHost } from "./host.ts";
import type { AppMeter } from "./meter.ts";
import { RunningApp } from "./running-app.ts";
import { explainTrap } from "./traps.ts";

/** A guest returns to the scheduler after this much fuel: a millisecond's worth, or twenty at worst. */
const FUEL_AT_A_TIME = 2 ** 20;
const CALLS_SHOWN = 8;
const NEVER = Number.POSITIVE_INFINITY;
/** The result of `memory.atomic.wait` when no thread wakes it. An app has no other thread. */
const TIMED_OUT = 2;

/** A running app's turns: when it waits, what it waits for, and how it ends. */
export class Task extends RunningApp implements Schedulable, Caller, ExecutionHost {
  readonly priority: number;
  readonly lastTurn = { micros: -1, number: 0 };
  private readonly scheduler: Scheduler;
  private readonly busy = new BusyMeter();
  /** Made on the first turn, since instantiation can trap. */
  private execution: Execution | undefined;
  private hasEnded = false;
  /** What a host call has thrown. */
  private fault: unknown;

  /** It is suspended in an import, which is to return `result`. */
  private isInCall = false;
  private result = 0;
  /** Its turn is over, and it waits until then, or until `poll` gives a result. */
  private isBlocked = false;
  private until = 0;
  private poll: Wait["poll"];
  /** The call whose result `poll` will give. */
  private pending: CallEntry | undefined;
  private isAwaitingIo = false;
  /** Finishes the call whose real input or output is over. */
  private completion: (() => void) | undefined;

  /** When the wait began, if the app itself asked for it. */
  private restingSince: number | undefined;
  private wasPreempted = false;
  /** It is next pre-empted when it has spent this much fuel in all. */
  private preemptAt: number;
  private measuredInstructions = 0;

  constructor(
    host: TaskHost,
    program: Program,
    meter: AppMeter,
    private readonly onEnd: (end: AppEnd) => void,
  ) {
    super(host, program, meter);
    this.priority = this.manifest.priority;
    this.scheduler = host.scheduler;
    this.preemptAt = CALL_COSTS.fuel.free;
    this.scheduler.tasks.push(this);
  }

  get wakeAt(): number {
    return this.host.suspended ? NEVER : this.until;
  }

  /** It is in a wait, with nothing to do at this instant. */
  get atRest(): boolean {
    return !this.wasPreempted && !this.isAwaitingIo && this.wakeAt > this.scheduler.clock.micros;
  }

  isReady(): boolean {
    if (this.host.suspended) return false;
    const now = this.scheduler.clock.micros;
    const answer = this.poll && answerOf(this.poll);
    if (answer === undefined && this.until > now) return false;
    this.result = answer ?? this.result;
    this.until = Math.min(this.until, now);
    this.poll = undefined;
    if (this.pending) this.settle(this.pending, this.result);
    this.pending = undefined;
    if (this.restingSince !== undefined && this.restingSince < now) this.busy.rest();
    if (!this.wasPreempted && this.lastTurn.micros < now) {
      this.preemptAt = (this.execution?.guest.fuel ?? 0) + CALL_COSTS.fuel.free;
    }
    return true;
  }

  block({ until, otherwise, poll }: Wait): void {
    this.isBlocked = true;
    this.until = until;
    this.result = otherwise;
    this.poll = poll;
  }

  proceed(): TurnState {
    if (this.isAwaitingIo) return "awaiting I/O";
    this.isBlocked = this.wasPreempted = false;
    try {
      if (this.completion) this.completion();
      else this.runGuest();
      if (this.fault !== undefined) throw this.fault;
    } catch (error) {
      this.conclude(error);
    }
    return this.isBlocked || this.hasEnded ? "over" : "unfinished";
  }

  beforeCall(): void {
    this.scheduler.catchUp();
  }

  afterCall(entry: CallEntry, cost: CallCost, outcome: Eventually<HostResult>): number {
    if (typeof outcome === "object") {
      this.scheduler.noteWork(cost.weight);
      if (outcome instanceof Promise) this.awaitIo(entry.copy(), cost, outcome);
      else this.wait(entry, outcome, this.busy.charge(cost.effort));
      return 0;
    }
    const result = outcome ?? 0;
    this.settle(entry, result);
    if (!(cost.isBrief && this.busy.countsFree(cost.effort))) this.pay(cost, result);
    return result;
  }

  readonly atomicWait = (result: number, timeoutNanos: number): number => {
    if (result === TIMED_OUT && timeoutNanos !== 0) {
      const micros = timeoutNanos < 0 ? NEVER : Math.ceil(timeoutNanos / 1000);
      this.restingSince = this.scheduler.clock.micros;
      this.pauseWith(result);
      this.block(sleep(this.scheduler.clock, micros, result));
    }
    return result;
  };

  pauseWith(result: number): void {
    if (this.isInCall) return;
    this.isInCall = true;
    this.result = result;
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

  private runGuest(): void {
    const { program, scheduler } = this;
    this.execution ??= new Execution(
      program,
      program.imports.map((each, position) => gate(this, each, position)),
      this,
    );
    const { execution } = this;
    const { guest } = execution;
    if (this.isInCall) execution.answer(this.result);
    this.isInCall = false;
    const allowance = scheduler.preemptsByCount ? this.preemptAt - guest.fuel : NEVER;
    const [calls, fuel] = [this.history.count, guest.fuel];
    const state = execution.run(Math.min(allowance, FUEL_AT_A_TIME));
    scheduler.noteProgress(guest.fuel - fuel, state !== "spent" || this.history.count !== calls);
    if (state === "returned") this.end({ ending: "returned", value: execution.exitValue });
    else if (state === "spent") this.preemptIfDue(guest.fuel);
  }

  private preemptIfDue(fuel: number): void {
    const { scheduler } = this;
    const { free, per, micros } = CALL_COSTS.fuel;
    const isCharged = scheduler.preemptsByCount && fuel >= this.preemptAt;
    scheduler.catchUp();
    if (!isCharged && !(scheduler.isRealTime && scheduler.mustYield(this))) return;
    if (isCharged) {
      this.preemptAt = fuel + per;
      this.warn(
        `computed for ${Math.round(free / 1e9)} billion instructions without waiting, so time goes on without it`,
        "If it is not stuck in a loop, let it call delay now and then.",
      );
    }
    this.wasPreempted = true;
    this.restingSince = undefined;
    this.block(sleep(scheduler.clock, isCharged ? micros : 0));
  }

  /** Suspends the app if the call costs time, or if the scheduler or the thread is needed elsewhere. */
  private pay({ effort, isBrief, weight }: CallCost, result: number): void {
    const { scheduler } = this;
    const micros = this.busy.charge(effort);
    if (isBrief) scheduler.catchUp();
    scheduler.noteWork(weight);
    if (micros > 0 || scheduler.mustYield(this)) {
      this.restingSince = undefined;
      this.pauseWith(result);
      this.block(sleep(scheduler.clock, micros, result));
    } else if (this.hasEnded || scheduler.needsThread()) this.pauseWith(result);
  }

  private wait(entry: CallEntry, wait: Wait, micros: number): void {
    const now = this.scheduler.clock.micros;
    // A copy, since other apps' calls may take the history's entry over during the wait.
    if (wait.poll) this.pending = entry.copy();
    else this.settle(entry, wait.otherwise);
    this.restingSince = wait.until > now ? now : undefined;
    this.pauseWith(wait.otherwise);
    this.block(wait.until > now ? wait : { ...wait, until: now + micros });
  }

  /** In real time other apps run meanwhile. Otherwise the clock stands still, so that a run repeats. */
  private awaitIo(entry: CallEntry, cost: CallCost, io: Promise<HostResult>): void {
    const { scheduler } = this;
    const complete = (outcome: () => HostResult): void => {
      this.completion = () => {
        this.completion = undefined;
        const result = outcome();
        if (typeof result !== "object") this.result = result ?? 0;
        this.afterCall(entry, cost, result);
      };
      this.isAwaitingIo = false;
      this.until = scheduler.clock.micros;
      scheduler.wake();
    };
    io.then(
      (result) => complete(() => result),
      (error) => complete(() => resultOf(error)),
    );
    this.isAwaitingIo = true;
    this.restingSince = undefined;
    this.pauseWith(0);
    if (scheduler.isRealTime) this.block({ until: NEVER, otherwise: 0 });
  }

  private settle(entry: CallEntry, result: number): void {
    entry.result = result;
    if (this.isTraced) this.host.emit({ type: "call", ...entry.describe(true) });
  }

  /** A fault that is the host's own, and not the app's, is thrown on. */
  private conclude(error: unknown): void {
    if (error instanceof Exit) {
      this.end({ ending: "returned", value: error.status });
      return;
    }
    const isApps = [GuestTrap, Trap, WebAssembly.RuntimeError].some(
      (kind) => error instanceof kind,
    );
    if (!isApps) throw error;
    const guest = this.execution?.guest;
    const offsets = error instanceof GuestTrap ? error.offsets : (guest?.stack() ?? []);
    const trap = {
      ...explainTrap((error as Error).message, guest?.exports),
      micros: this.scheduler.clock.micros,
      stack: offsets.map((offset) => this.program.frameAt(offset)),
      lastCalls: this.history.latest(CALLS_SHOWN, this),
    };
    this.end({ ending: "trapped", trap });
  }

  private end(end: Omit<AppEnd, "held">): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.scheduler.remove(this);
    this.measure();
    this.history.release(this);
    this.onEnd({ ...end, held: this.resources.releaseAll(end.ending) });
  }
}

function answerOf(poll: () => number | undefined): number | undefined {
  try {
    return poll();
  } catch (error) {
    return resultOf(error);
  }
}
