import { type Grant, grantFor } from "../../capabilities/grant.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { Effort } from "../../host-bindings/define.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import type { AppEnd } from "../events.ts";
import type { Outcome } from "../guest/run-guest.ts";
import type { Program } from "../load/program.ts";
import type { AppMeterData } from "../threads/meters.ts";
import { EffortMeter, WORK_BATCH, workUnitsOf } from "./effort.ts";
import { type Conclusion, conclusionOf } from "./ending.ts";
import { CallEntry } from "./history.ts";
import { InlineRunner } from "./inline-runner.ts";
import type { Machine } from "./machine.ts";
import type { Runner } from "./runner.ts";
import { RunningApp } from "./running-app.ts";
import type { Schedulable, Scheduler } from "./scheduler.ts";
import { WorkerRunner } from "./worker-runner.ts";

/** In real time, an app that never waits gives up the turn this often. */
const TIME_SLICE_MICROS = 10_000;

/** A running app's turns: when it waits, what it waits for, and how it ends. */
export class Task extends RunningApp implements Schedulable {
  readonly grant: Grant;
  readonly priority: number;
  lastTurn = { micros: -1, number: 0 };
  ended = false;
  /** Of the call that it is waiting in. */
  result = 0;
  /** Units of work until the next look at the clock. */
  batchLeft = WORK_BATCH;
  private until = 0;
  private poll: Wait["poll"];
  /** The call whose result the wait will give. */
  private pending: CallEntry | undefined;
  private restingSince: number | undefined;
  private readonly effort = new EffortMeter();
  private readonly scheduler: Scheduler;
  private readonly runner: Runner;

  constructor(
    machine: Machine,
    program: Program,
    meter: AppMeterData,
    private readonly onEnd: (end: AppEnd) => void,
  ) {
    const inline = machine.kernel.hasRoomInline;
    super(machine, program, meter, program.createGuest(!inline));
    const declared = grantFor(this.manifest.capabilities, machine.firmware);
    this.grant = new Set([...declared].filter((each) => !machine.withheld.has(each)));
    this.priority = this.manifest.priority;
    this.scheduler = machine.kernel.scheduler;
    this.runner = inline ? new InlineRunner(this) : new WorkerRunner(this);
    this.scheduler.tasks.push(this);
  }

  get wakeAt(): number {
    return this.machine.suspended ? Number.POSITIVE_INFINITY : this.until;
  }

  /** It is in a wait, with nothing to do at this instant. */
  get atRest(): boolean {
    return !this.runner.computing && this.wakeAt > this.scheduler.clock.micros;
  }

  isReady(): boolean {
    if (this.machine.suspended) return false;
    const now = this.scheduler.clock.micros;
    const answer = this.poll && answerOf(this.poll);
    if (answer === undefined && this.until > now) return false;
    this.result = answer ?? this.result;
    this.until = Math.min(this.until, now);
    this.poll = undefined;
    if (this.pending) this.settle(this.pending, this.result);
    if (this.restingSince !== undefined && this.restingSince < now) this.effort.rest();
    return true;
  }

  takeTurn(): void {
    this.runner.takeTurn();
  }

  block({ until, otherwise, poll }: Wait): void {
    this.until = until;
    this.result = otherwise;
    this.poll = poll;
  }

  beforeCall(): void {
    if (this.scheduler.pacer.mode === "real") this.scheduler.catchUp();
  }

  /** Adds the wait that the call's effort costs, or that lets the scheduler have its say. */
  afterCall(entry: CallEntry, effort: Effort, result: number | Wait): number | Wait {
    const cost = this.costOf(effort);
    if (typeof result === "number") {
      this.settle(entry, result);
      return this.payOrYield(cost, result);
    }
    // A copy, since other apps' calls may take the history's entry over during the wait.
    if (result.poll) this.pending = Object.assign(new CallEntry(), entry);
    else this.settle(entry, result.otherwise);
    const now = this.scheduler.clock.micros;
    this.restingSince = result.until > now ? now : undefined;
    if (result.until <= now) return { ...result, until: now + cost };
    if (result.poll || !this.scheduler.skipSleep(this, result.until)) return result;
    this.effort.rest();
    return result.otherwise;
  }

  /** As `afterCall`, for a whole batch of the calls that take the direct path. */
  afterBatch(): number | Wait {
    this.beforeCall();
    return this.payOrYield(this.chargeBatch(), 0);
  }

  /** Its code has stopped running. `fault` is what a host call threw, if one did. */
  conclude(outcome: Outcome | undefined, fault?: unknown): void {
    const conclusion = conclusionOf(this, outcome, fault);
    if (!this.ended) this.end(conclusion);
  }

  stop(): void {
    if (this.ended) return;
    this.runner.abandon();
    this.end({ ending: "stopped" });
  }

  private end(conclusion: Conclusion): void {
    this.ended = true;
    this.scheduler.tasks.splice(this.scheduler.tasks.indexOf(this), 1);
    this.heap.publish();
    this.onEnd({ ...conclusion, held: this.holdings.releaseAll(conclusion.ending) });
  }

  private costOf(effort: Effort): number {
    if (effort === "poll" || effort === "frame") return this.effort.charge(effort);
    this.batchLeft -= workUnitsOf(effort);
    return this.batchLeft > 0 ? 0 : this.chargeBatch();
  }

  private chargeBatch(): number {
    this.batchLeft = WORK_BATCH;
    return this.effort.charge("batch");
  }

  private payOrYield(cost: number, result: number): number | Wait {
    const { clock, interrupted } = this.scheduler;
    const { link } = this.machine.kernel;
    link.beat();
    const overstays = clock.micros - this.lastTurn.micros > TIME_SLICE_MICROS;
    if (cost === 0 && !interrupted && !overstays && !link.closing) return result;
    this.restingSince = undefined;
    return sleep(clock, cost, result);
  }

  private settle(entry: CallEntry, result: number): void {
    this.pending = undefined;
    entry.result = result;
    if (this.machine.setup.trace) this.machine.emit({ type: "call", ...entry.describe(true) });
  }
}

function answerOf(poll: () => number | undefined): number | undefined {
  try {
    return poll();
  } catch (error) {
    if (error instanceof DeviceError) return error.result;
    throw error;
  }
}
