import { SimulatedClock } from "../../devices/clock.ts";
import type { Goal, StopReason, TimeMode } from "../setup.ts";
import type { MainLink } from "./main-link.ts";
import { Pacer } from "./pacer.ts";

const NEVER = Number.POSITIVE_INFINITY;

/** A running app, as the scheduler sees it. */
export interface Schedulable {
  readonly priority: number;
  /** When it wakes, unless `isReady` says so sooner. */
  readonly wakeAt: number;
  /** The scheduler's own note of when it last had the turn, and which turn that was. */
  lastTurn: { micros: number; number: number };
  isReady(): boolean;
  /** Runs it until it waits or ends. */
  takeTurn(): void;
}

export interface SchedulerHost {
  /** Serves one request, if there is one. */
  serve(): boolean;
  /** Whether any app runs or is about to. */
  isBusy(): boolean;
  /** Shows the time to other threads. */
  publishTime(): void;
}

interface Run {
  readonly goal: Goal;
  readonly board: number;
  readonly finish: (reason: StopReason) => void;
  broken: boolean;
}

/**
 * Gives one app at a time the turn, and moves the clock when none wants it. Requests are served only
 * once every app due at this instant has run, so where they fall never depends on the machine's load.
 */
export class Scheduler {
  readonly clock = new SimulatedClock();
  readonly pacer: Pacer;
  readonly tasks: Schedulable[] = [];
  /** Asks the running app to give up the turn as soon as its call is over. */
  interrupted = false;
  private run?: Run;
  private turns = 0;
  private readonly deferred: (() => void)[] = [];

  constructor(
    mode: TimeMode,
    private readonly link: MainLink,
    private readonly host: SchedulerHost,
  ) {
    this.pacer = new Pacer(mode, this.clock, link);
  }

  start(goal: Goal, board: number, finish: (reason: StopReason) => void): void {
    this.finish("paused");
    this.run = { goal, board, finish, broken: false };
    this.pacer.anchor();
  }

  finish(reason: StopReason): void {
    const { run } = this;
    if (!run) return;
    this.run = undefined;
    this.interrupted = true;
    this.host.publishTime();
    run.finish(reason);
  }

  noteEvent(type: string): void {
    if (this.run?.goal.breakOn?.some((each) => each === type)) this.run.broken = true;
  }

  noteFrame(board: number, count: number): void {
    if (this.run?.board === board && count >= (this.run.goal.frames ?? NEVER)) {
      this.finish("frames");
    }
  }

  /** Runs `action` when no app is in the middle of a call. */
  defer(action: () => void): void {
    this.deferred.push(action);
    this.interrupted = true;
  }

  /** In real time, moves the clock on by what the app's own work took. */
  catchUp(): void {
    if (!this.run) return;
    const { until = NEVER } = this.run.goal;
    this.clock.advanceTo(Math.min(this.pacer.wallMicros, until));
    if (this.clock.micros >= until) this.interrupted = true;
  }

  /** Does the next thing there is to do, or gives the app whose turn it is. May sleep. */
  step(): Schedulable | undefined {
    this.interrupted = false;
    this.link.beat();
    if (this.deferred.length > 0) return void this.deferred.shift()?.();
    const { run } = this;
    if (!run) return void (this.host.serve() || this.link.sleep(NEVER));
    // In real time an app can be due for ever, so there is no waiting for things to settle.
    if (this.pacer.mode === "real" && this.stepAside(run)) return undefined;
    const task = this.pick();
    if (task) {
      task.lastTurn.micros = this.clock.micros;
      task.lastTurn.number = ++this.turns;
    } else if (!this.stepAside(run)) {
      this.passTime(run.goal);
    }
    return task;
  }

  /**
   * Lets a lone app keep the turn through a sleep in which nothing else can happen. Says whether it
   * did; if not, `step` comes to the same by a longer way.
   */
  skipSleep(task: Schedulable, until: number): boolean {
    const { run, clock, link } = this;
    if (!run || run.broken || this.interrupted || link.hasRequest || link.closing) return false;
    if (this.tasks.length > 1 || this.pacer.followsWall) return false;
    if (until >= clock.nextAlarm || until >= (run.goal.until ?? NEVER)) return false;
    clock.advanceTo(until);
    task.lastTurn.micros = until;
    link.beat();
    this.host.publishTime();
    return true;
  }

  /** Ends the run if its goal is met, or else serves a request. */
  private stepAside({ goal, broken }: Run): boolean {
    if (goal.whileBusy && !this.host.isBusy()) this.finish("ended");
    else if (broken) this.finish("event");
    else if (this.clock.micros >= (goal.until ?? NEVER) && this.hasHadLastTurn()) {
      this.finish("time");
    } else return this.host.serve();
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

  /** Earliest first. Priority breaks ties, but each app gets a turn before any gets a second. */
  private compare(first: Schedulable, second: Schedulable): number {
    const turnNow = ({ lastTurn }: Schedulable): number =>
      lastTurn.micros === this.clock.micros ? lastTurn.number : 0;
    return (
      first.wakeAt - second.wakeAt ||
      turnNow(first) - turnNow(second) ||
      second.priority - first.priority
    );
  }

  private passTime(goal: Goal): void {
    let next = Math.min(this.clock.nextAlarm, goal.until ?? NEVER);
    for (const task of this.tasks) next = Math.min(next, task.wakeAt);
    if (next !== NEVER || this.pacer.followsWall) this.clock.advanceTo(this.pacer.waitFor(next));
    else if (goal.whileBusy) this.finish("idle");
    else this.link.sleep(NEVER);
    this.host.publishTime();
  }
}
