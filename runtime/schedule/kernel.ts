import type { World } from "../../devices/context.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Eventually } from "../../support/eventually.ts";
import { Random } from "../../support/random.ts";
import type { DeviceEvent } from "../events.ts";
import type { Platform } from "../platform.ts";
import type { Goal, RunSetup, StopReason } from "../setup.ts";
import { InputLog } from "./input-log.ts";
import { type Listener, Outbox } from "./outbox.ts";
import { type Request, type RequestKind, urgentAmong } from "./requests.ts";
import { Scheduler, type SchedulerHost } from "./scheduler.ts";
import { ThreadShare } from "./thread.ts";

/** How many rounds of urgent requests are served in a row. Answering a person may take several. */
const URGENT_ROUNDS = 16;

/** One board, as the kernel sees it. */
export interface KernelBoard {
  /** Whether any of the board's apps runs, or is about to. */
  readonly isBusy: boolean;
  /** Stops the board's apps and parts. */
  shutDown(failure: Error | undefined): void;
  /** Closes the board's sockets and serial ports. */
  disconnect(): Promise<void>;
}

/**
 * Runs boards on one clock until they are closed. It steps the scheduler on this thread, and between
 * steps delivers events, serves requests and yields to the event loop.
 */
export class Kernel implements SchedulerHost {
  readonly scheduler: Scheduler;
  readonly world: World;
  readonly boards: KernelBoard[] = [];
  readonly inputLog = new InputLog();
  /** Settles once the boards have shut down and their connections are closed, for whatever reason. */
  readonly closed: Promise<void>;
  /** What ended the run, if it was not closed on purpose. */
  failure?: Error;
  /** Called after events have been delivered. No app runs until a promise that it returns settles. */
  holdBack?: () => Promise<unknown> | undefined;
  isOpen = true;
  private readonly outbox = new Outbox();
  private readonly thread: ThreadShare;
  private requests: Request[] = [];
  /** Settles when the run under way has stopped. */
  private driving: Promise<unknown> | undefined;
  private hasServed = false;
  /** The event loop has the thread, so the timing of a request made now depends on the wall clock. */
  private isWallTimed = false;
  private markClosed?: (shutDown: Promise<void>) => void;

  constructor(
    setup: RunSetup,
    readonly platform: Platform,
  ) {
    this.thread = new ThreadShare(platform.eventLoop);
    this.scheduler = new Scheduler(setup, this, platform.eventLoop);
    this.world = { clock: this.scheduler.clock, random: new Random(setup.seed) };
    this.closed = new Promise((resolve) => {
      this.markClosed = resolve;
    });
  }

  /** Lets time pass until the goal is met. A run that is under way stops first, as "paused". */
  async run(goal: Goal, board: number): Promise<StopReason> {
    while (this.driving && this.isOpen) {
      const earlier = this.driving;
      await this.request(() => this.scheduler.finish("paused")).catch(() => undefined);
      await earlier;
    }
    if (this.isOpen) {
      this.scheduler.start(goal, board);
      const driving = this.drive();
      this.driving = driving;
      const reason = await driving;
      if (reason) return reason;
    }
    await this.closed;
    if (this.failure) throw this.failure;
    return "closed";
  }

  /**
   * Runs `work` while no app is in a call. During a run that is at the end of an instant, so that the
   * run repeats. `kind` says when it may be sooner.
   */
  async request<Result>(
    work: () => Eventually<Result>,
    kind: RequestKind = "read",
  ): Promise<Result> {
    const result = await new Promise<Result>((resolve, reject) => {
      const serve = (): void => {
        try {
          if (!this.isOpen) throw this.failure ?? closedError();
          resolve(work());
        } catch (error) {
          reject(error);
        }
      };
      this.requests.push({ serve, kind, isWallTimed: this.isWallTimed });
      if (this.driving) this.wake();
      else this.serveAll();
    });
    // A program that polls a device in a loop must not keep the event loop from turning.
    if (!this.driving && this.thread.isOverdue)
      await new ThreadShare(this.platform.eventLoop).breathe();
    return result;
  }

  /** Shuts the boards down. Given an error, the run and every later request throw it. */
  close(failure?: Error): Promise<void> {
    if (this.isOpen) {
      this.isOpen = false;
      this.failure = failure;
      this.wake();
      this.markClosed?.(this.shutDown());
    }
    return this.closed;
  }

  get hasRequests(): boolean {
    return this.requests.length > 0;
  }

  serve(): boolean {
    const request = this.requests.shift();
    request?.serve();
    this.hasServed ||= request !== undefined;
    return request !== undefined;
  }

  isBusy(): boolean {
    return this.boards.some((board) => board.isBusy);
  }

  noteWork(weight: number): void {
    this.thread.noteWork(weight);
  }

  needsThread(): boolean {
    return !this.outbox.isEmpty || this.thread.seemsOverdue();
  }

  wake(): void {
    this.thread.wake();
  }

  /** An event that is posted later with this slot is delivered as if it had been posted now. */
  get nextEventSlot(): number {
    return this.outbox.nextSlot;
  }

  /** Queues an event. Its listeners are called once the running app has paused. */
  post(event: DeviceEvent, listeners: ReadonlySet<Listener>, slot?: number): void {
    const { outbox } = this;
    if (this.driving) this.wake();
    else if (outbox.isEmpty) void Promise.resolve().then(() => this.driving ?? outbox.deliverAll());
    outbox.add(event, listeners, slot);
  }

  /** Runs the scheduler, and returns why it stopped, or undefined if the kernel was closed first. */
  private async drive(): Promise<StopReason | undefined> {
    const { scheduler, outbox, thread } = this;
    const leave = thread.join();
    let held: Promise<unknown> | undefined;
    try {
      await this.thread.promisesSettled();
      while (this.isOpen && !(scheduler.stopReason && outbox.isEmpty)) {
        if (held) {
          await this.lendThread(thread.waitFor(held));
          held = this.holdBack?.();
        } else if (!outbox.isEmpty || this.hasServed) {
          this.hasServed = false;
          outbox.deliver();
          // Requests that listeners make in reply are then queued before time moves on.
          await this.thread.promisesSettled();
          held = this.holdBack?.();
        } else {
          const millis = this.work();
          const mayRest = !this.hasRequests || scheduler.isInTurn;
          if (scheduler.isFrozen) await this.lendThread(thread.sleep(millis));
          else if (millis > 0 && mayRest) {
            await this.lendThread(thread.sleep(millis).then(() => scheduler.afterSleep()));
          }
        }
        // The events that a request has caused come before its answer.
        if (thread.isOverdue && !this.hasServed) await this.lendThread(thread.breathe());
      }
    } catch (error) {
      void this.close(error as Error);
    }
    leave();
    const reason = this.isOpen ? scheduler.stopReason : undefined;
    this.driving = undefined;
    this.serveAll();
    return reason;
  }

  /** Steps the scheduler until `drive` has something to do. Returns the milliseconds to sleep. */
  private work(): number {
    const { scheduler, outbox, thread } = this;
    for (;;) {
      const millis = scheduler.step();
      thread.noteWork(1);
      if (!outbox.isEmpty || this.hasServed || scheduler.stopReason) return 0;
      if (millis > 0 || thread.seemsOverdue()) return millis;
    }
  }

  /** Yields to the event loop, then serves the urgent requests that were made meanwhile. */
  private async lendThread(lending: Promise<void>): Promise<void> {
    this.isWallTimed = true;
    await lending;
    for (let round = 0; round < URGENT_ROUNDS; round++) {
      const urgent = new Set(urgentAmong(this.requests, this.scheduler));
      if (urgent.size === 0) break;
      this.requests = this.requests.filter((request) => !urgent.has(request));
      // An app's own events keep their place, since a listener's reply to them must repeat.
      const mayDeliver = this.outbox.isEmpty || this.scheduler.isRealTime;
      for (const request of urgent) request.serve();
      if (mayDeliver) this.outbox.deliverAll();
      await this.thread.promisesSettled();
    }
    this.isWallTimed = false;
  }

  private serveAll(): void {
    try {
      while (!this.driving && this.serve()) if (this.isOpen) this.scheduler.runDeferred();
    } catch (error) {
      void this.close(error as Error);
    }
  }

  private async shutDown(): Promise<void> {
    // `close` may have been called from a listener, or from inside a step.
    await this.driving;
    const cause = this.failure;
    for (const board of this.boards) {
      try {
        board.shutDown(cause);
      } catch (error) {
        this.failure ??= error as Error;
      }
    }
    this.outbox.deliverAll();
    await Promise.all(this.boards.map((board) => board.disconnect()));
    this.outbox.deliverAll();
  }
}

function closedError(): AkiraError {
  return new AkiraError("The device has been closed", "Launch a new one.");
}
