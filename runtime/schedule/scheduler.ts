import { SimulatedClock } from "../../devices/clock.ts";
import type { Position } from "../changes.ts";
import type { Goal, RunSetup, StopReason } from "../setup.ts";
import type { EventLoop } from "./event-loop.ts";
import { HangWatch } from "./hang-watch.ts";
import { Pacer } from "./pacer.ts";

const NEVER = Number.POSITIVE_INFINITY;

/** In real time, how long an app may keep the turn: at first, and after it has been pre-empted. */
const TIME_SLICE_MICROS = { first: 10_000, further: 250 } as const;

/** After this many requests time moves on, or a program that polls the device would stop its clock. */
const MAX_REQUESTS_AT_AN_INSTANT = 256;

const SETTLED: Position = { kind: "settled" };
const IMMEDIATE: Position = { kind: "immediate" };
const MID_INSTANT: Position = { kind: "wall-clock" };

/** An unfinished turn goes on before anything else happens, so no app can tell that it was paused. */
export type TurnState = "over" | "unfinished" | "awaiting I/O";

/** A running app, as the scheduler sees it. */
export interface Schedulable {
  readonly priority: number;
  /** When the app wakes, unless `isReady` returns true sooner. */
  readonly wakeAt: number;
  /** When the app last had the turn, and that turn's number. The scheduler writes it. */
  readonly lastTurn: { micros: number; number: number };
  /** The scheduler sets this when it pre-empts the app. The app clears it by waiting. */
  hasOverstayed: boolean;
  isReady(): boolean;
  /** Runs the app for a bounded time. */
  proceed(): TurnState;
}

export interface SchedulerHost {
  readonly hasRequests: boolean;
  /** Serves one request. Returns false if there was none. */
  serve(): boolean;
  /** Whether any app is about to start. */
  isBusy(): boolean;
  /** Says roughly how long a step may have taken: see `WEIGHT_BETWEEN_LOOKS`. */
  noteWork(weight: number): void;
  /** Whether the running guest must pause, so that the thread can do other work. */
  needsThread(): boolean;
  /** Ends the kernel's sleep early. */
  wake(): void;
}

interface Run {
  readonly goal: Goal;
  readonly board: number;
  broken: boolean;
}

/**
 * Gives one app at a time the turn, and moves the clock when none is ready. Requests are served only
 * once every app due at this instant has run, so their place never depends on the machine's load.
 */
export class Scheduler {
  readonly clock = new SimulatedClock();
  readonly pacer: Pacer;
  readonly tasks: Schedulable[] = [];
  readonly isRealTime: boolean;
  /**
   * Whether an app that only computes is pre-empted, so that time passes. Otherwise it can hang the
   * run.
   */
  readonly preemptsByCount: boolean;
  /** Why the latest run has stopped. Undefined while it goes on. */
  stopReason: StopReason | undefined;
  /** How many times `freeze` has been called. */
  freezes = 0;
  private frozenBy = 0;
  private run: Run | undefined;
  private current: Schedulable | undefined;
  /** By the wall clock, when the current turn first paused without being over. */
  private unfinishedSince: number | undefined;
  /** Asks the running app to give up the turn as soon as its call is over. */
  private isInterrupted = false;
  private position = IMMEDIATE;
  private turns = 0;
  private requestsServed = 0;
  private readonly deferred: (() => void)[] = [];
  private readonly hangWatch: HangWatch;

  constructor(
    { time, isolate, hangAfterMillis }: RunSetup,
    private readonly host: SchedulerHost,
    private readonly loop: EventLoop,
  ) {
    this.pacer = new Pacer(time, this.clock, loop);
    this.isRealTime = time === "real";
    this.preemptsByCount = isolate && !this.isRealTime;
    this.hangWatch = new HangWatch(isolate ? undefined : hangAfterMillis, loop);
  }

  /** The app whose turn it is. */
  get running(): Schedulable | undefined {
    return this.current;
  }

  /** An app's turn has begun, and is not over. */
  get isInTurn(): boolean {
    return this.current !== undefined;
  }

  /**
   * How long one app has kept the turn, by the wall clock. It can make a change urgent, but no app
   * can see it.
   */
  get turnMillis(): number {
    const since = this.run && this.current && this.unfinishedSince;
    return since === undefined || this.isFrozen ? 0 : this.loop.now() - since;
  }

  get isFrozen(): boolean {
    return this.frozenBy > 0;
  }

  /**
   * Takes no further step until the result is called, once. The wall-clock time in between is not
   * made up for, and counts against no limit.
   */
  freeze(): () => void {
    this.freezes++;
    this.frozenBy++;
    return () => {
      this.frozenBy--;
      this.unfinishedSince = undefined;
      this.hangWatch.pause();
      this.pacer.anchor();
      this.host.wake();
    };
  }

  start(goal: Goal, board: number): void {
    this.run = { goal, board, broken: false };
    this.stopReason = this.unfinishedSince = undefined;
    this.pacer.anchor();
  }

  finish(reason: StopReason): void {
    if (!this.run) return;
    this.run = undefined;
    this.stopReason = reason;
    this.interrupt();
    this.hangWatch.pause();
  }

  remove(task: Schedulable): void {
    this.tasks.splice(this.tasks.indexOf(task), 1);
    if (this.current === task) this.current = undefined;
  }

  noteEvent(type: string): void {
    if (this.run?.goal.breakOn?.some((each) => each === type)) this.run.broken = true;
  }

  noteFrame(board: number, count: number): void {
    if (this.run?.board === board && count >= (this.run.goal.frames ?? NEVER)) {
      this.position = { kind: "frame", board, count };
      this.finish("frames");
    }
  }

  /** Call before a change from outside. Returns how far the apps have got within this instant. */
  noteChange(): Position {
    const { position } = this;
    this.position = IMMEDIATE;
    return position;
  }

  /** Call after each stretch of guest code. Throws `HangError`. */
  noteProgress(hasCalledHost: boolean): void {
    this.hangWatch.note(hasCalledHost);
  }

  interrupt(): void {
    this.isInterrupted = true;
  }

  /** Runs `action` when no app is in the middle of a call. */
  defer(action: () => void): void {
    this.deferred.push(action);
    this.interrupt();
  }

  runDeferred(): void {
    while (this.deferred.length > 0) this.deferred.shift()?.();
  }

  mustYield(task: Schedulable): boolean {
    if (this.isInterrupted || !this.isRealTime) return this.isInterrupted;
    const slice = TIME_SLICE_MICROS[task.hasOverstayed ? "further" : "first"];
    if (this.clock.micros - task.lastTurn.micros <= slice) return false;
    task.hasOverstayed = true;
    return true;
  }

  noteWork(weight: number): void {
    this.host.noteWork(weight);
  }

  needsThread(): boolean {
    return this.host.needsThread();
  }

  wake(): void {
    this.host.wake();
  }

  /** In real time, moves the clock on by what the app's own work took. It fires no alarm. */
  catchUp(): void {
    if (!this.isRealTime || !this.run) return;
    const { clock, pacer } = this;
    const limit = Math.min(clock.nextAlarm - 1, this.run.goal.until ?? NEVER);
    const wall = pacer.wallMicros;
    clock.advanceTo(Math.min(wall, limit));
    if (wall >= limit) this.interrupt();
  }

  /**
   * Moves the clock through a lone app's sleep if nothing else can happen in it, which saves
   * suspending the app. Returns whether it did. If not, `step` reaches the same state more slowly.
   */
  skipSleep(task: Schedulable, until: number): boolean {
    const { run, clock, host } = this;
    if (!run || run.broken || this.isInterrupted || this.preemptsByCount) return false;
    if (this.tasks.length > 1 || this.pacer.followsWall) return false;
    if (until >= clock.nextAlarm || until >= (run.goal.until ?? NEVER)) return false;
    if (host.hasRequests || host.needsThread()) return false;
    clock.advanceTo(until);
    task.lastTurn.micros = until;
    this.unfinishedSince = undefined;
    return true;
  }

  /** Does the next thing there is to do. Returns the milliseconds to sleep before the next step. */
  step(): number {
    const { run } = this;
    if (this.isFrozen) return NEVER;
    this.isInterrupted = false;
    if (!run) return 0;
    this.position = MID_INSTANT;
    if (this.current) return this.proceed(this.current);
    if (this.deferred.length > 0) {
      this.runDeferred();
      return 0;
    }
    if (this.isRealTime) {
      // In real time an app can always be ready, so requests do not wait for the instant to end.
      if (this.stepAside(run)) return 0;
      const wall = Math.min(this.pacer.wallMicros, run.goal.until ?? NEVER);
      if (this.clock.nextAlarm <= wall) {
        this.clock.advanceTo(this.clock.nextAlarm);
        if (this.deferred.length > 0 || !this.run) return 0;
      }
    }
    const task = this.pick();
    if (!task) {
      this.position = SETTLED;
      return this.stepAside(run) ? 0 : this.passTime(run.goal);
    }
    task.lastTurn.micros = this.clock.micros;
    task.lastTurn.number = ++this.turns;
    if (this.isRealTime) this.requestsServed = 0;
    this.current = task;
    this.unfinishedSince = undefined;
    return this.proceed(task);
  }

  /** Moves the clock on by the time slept, so that an input which ended the sleep is not early. */
  afterSleep(): void {
    if (this.run && !this.current && !this.isFrozen) this.passTime(this.run.goal);
  }

  private proceed(task: Schedulable): number {
    const state = task.proceed();
    if (state === "over") this.current = undefined;
    else this.unfinishedSince ??= this.loop.now();
    return state === "awaiting I/O" ? NEVER : 0;
  }

  /** Ends the run if its goal is met, or else serves a request. Returns whether it did either. */
  private stepAside({ goal, broken }: Run): boolean {
    if (goal.whileBusy && this.tasks.length === 0 && !this.host.isBusy()) this.finish("ended");
    else if (broken) this.finish("event");
    else if (this.clock.micros >= (goal.until ?? NEVER) && this.hasHadLastTurn()) {
      this.finish("time");
    } else return this.serve();
    return true;
  }

  private serve(): boolean {
    if (this.requestsServed === MAX_REQUESTS_AT_AN_INSTANT || !this.host.serve()) return false;
    this.requestsServed++;
    return true;
  }

  private hasHadLastTurn(): boolean {
    const now = this.clock.micros;
    return this.tasks.every((task) => task.lastTurn.micros === now || !task.isReady());
  }

  private pick(): Schedulable | undefined {
    let best: Schedulable | undefined;
    for (const task of this.tasks) {
      if (task.isReady() && (!best || this.compare(task, best) < 0)) best = task;
    }
    return best;
  }

  /**
   * Orders ready apps, earliest first. Priority breaks ties, but each app gets a turn before any
   * gets a second.
   */
  private compare(first: Schedulable, second: Schedulable): number {
    return (
      first.wakeAt - second.wakeAt ||
      this.turnAtThisInstant(first) - this.turnAtThisInstant(second) ||
      second.priority - first.priority
    );
  }

  private turnAtThisInstant({ lastTurn }: Schedulable): number {
    return lastTurn.micros === this.clock.micros ? lastTurn.number : 0;
  }

  private passTime(goal: Goal): number {
    const { clock, pacer } = this;
    this.requestsServed = 0;
    let next = Math.min(clock.nextAlarm, goal.until ?? NEVER);
    for (const task of this.tasks) next = Math.min(next, task.wakeAt);
    if (next === NEVER && !pacer.followsWall) {
      if (!goal.whileBusy) return NEVER;
      this.finish("idle");
      return 0;
    }
    const reached = pacer.reach(next);
    if (reached >= next) this.position = MID_INSTANT;
    clock.advanceTo(reached);
    return clock.micros >= next ? 0 : pacer.millisUntil(next);
  }
}
