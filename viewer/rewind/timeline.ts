import { ReplayDiffers } from "../../runtime/log-player.ts";
import { delay } from "../../support/delay.ts";
import { AkiraError } from "../../support/errors.ts";
import type { FromPage, Snapshot, TimelineStatus } from "../protocol.ts";
import type { Order, SavedTest, TwinOptions, ViewerSession } from "../session.ts";
import { History } from "./history.ts";
import { obstacleOn } from "./obstacle.ts";
import { Rerun } from "./rerun.ts";

/** A drag names a new time with each move, so a replay from the start waits until it rests. */
const REST_MILLIS = 60;

export type TimelineOrder = Exclude<FromPage, { type: "seen" | "trace" }>;

/**
 * A run, and the moment of it that is on show. The run's own device waits at the end, while a twin is
 * replayed to an earlier moment. Playing on from there makes the twin the run's device.
 */
export class Timeline {
  private readonly history?: History;
  private past?: Rerun;
  /** The replay that is under way: of `past`, or for a test. */
  private running?: Rerun;
  /** The time that has been asked for, until it is on show. */
  private wanted?: number;
  private seeking?: Promise<void>;
  /** Set while the twin takes over. */
  private turning?: Promise<void>;
  private difference?: ReplayDiffers;
  private isClosed = false;

  /** The session's device must not have run yet. */
  constructor(public present: ViewerSession) {
    if (!this.obstacle) this.history = new History(present.device, present.isFlatOut);
  }

  get shown(): ViewerSession {
    return this.past?.twin.session ?? this.present;
  }

  /** While it is true, `shown` is on its way and has not been checked, so show `preview`. */
  get isSeeking(): boolean {
    return this.wanted !== undefined;
  }

  get preview(): Uint16Array | undefined {
    return this.history?.pictureAt(this.micros);
  }

  status(): TimelineStatus {
    const { history, obstacle } = this;
    return {
      start: history?.start ?? 0,
      end: this.end,
      at: this.micros,
      marks: history?.columns() ?? {},
      replayed: this.running?.progress ?? (this.isSeeking ? 0 : undefined),
      isSeeking: this.isSeeking,
      obstacle,
    };
  }

  snapshot(): Snapshot {
    const { present, past } = this;
    return {
      ...this.shown.snapshot(),
      speed: present.playback.speed,
      filming: present.isFilming,
      scenario: present.script?.status(past?.micros),
    };
  }

  async obey(order: TimelineOrder): Promise<void> {
    // A key's release must stay behind the press that began the turn. A restart need not wait for a replay.
    if (this.turning && order.type !== "restart") await this.turning;
    const isRewound = this.isSeeking || this.past !== undefined;
    if (order.type === "seek") return this.seek(() => order.micros);
    if (order.type === "skip" || (order.type === "step" && isRewound)) {
      const skip = order.type === "skip" ? order : ({ to: "frame", way: "on" } as const);
      return this.seek((history) => history.after(skip, this.micros));
    }
    if (isRewound && movesOn(order)) {
      this.turning ??= this.playOn().finally(() => {
        this.turning = undefined;
      });
      await this.turning;
    }
    return this.present.obey(order);
  }

  /** Resolves to the session on show, once it has got to the moment that was asked for. */
  async settled(): Promise<ViewerSession> {
    while (this.seeking) await this.seeking.catch(() => undefined);
    return this.shown;
  }

  /** Returns the run up to the moment on show as a scenario. */
  async scenario(): Promise<SavedTest> {
    const shown = await this.settled();
    if (!shown.recordsLater) return shown.scenario();
    return this.present.playback.whileStill(async () => {
      const { micros } = this;
      const rerun = await this.rerun({ records: true });
      try {
        await this.follow(rerun, micros);
        return await rerun.twin.session.scenario();
      } finally {
        rerun.close();
      }
    });
  }

  /** If the session is that of the moment on show, makes it the present one and returns true. */
  continueWith(session: ViewerSession): boolean {
    if (session !== this.past?.twin.session) return false;
    this.history?.continueOn(session.device);
    this.present = session;
    this.past = undefined;
    return true;
  }

  close(): void {
    this.isClosed = true;
    this.wanted = undefined;
    this.leavePast();
  }

  private get end(): number {
    return this.present.device.clock.micros;
  }

  private get micros(): number {
    return Math.min(this.wanted ?? this.past?.micros ?? this.end, this.end);
  }

  private get obstacle(): string | undefined {
    const { present, difference } = this;
    if (difference) return `${difference.message}, so this run cannot be rewound.`;
    const why = obstacleOn(present.device) ?? present.noRewind;
    return why && `No rewind: ${why}`;
  }

  private async seek(choose: (history: History) => number): Promise<void> {
    const history = this.requireHistory();
    const wanted = Math.max(choose(history), history.start);
    this.wanted = wanted;
    // Closing a twin that is of no more use also ends its replay.
    if (wanted >= this.end || wanted < (this.past?.earliest ?? 0)) this.leavePast();
    if (this.seeking) return;
    this.seeking = this.pursue();
    await this.seeking;
  }

  /** Shows each time that is wanted. On a failure it goes back to the present. */
  private async pursue(): Promise<void> {
    try {
      await this.present.playback.pause();
      while (this.wanted !== undefined) {
        const goal = this.wanted;
        const isThere = goal >= this.end || (await this.approach(goal));
        if (isThere && this.wanted === goal) this.wanted = undefined;
      }
    } catch (error) {
      this.wanted = undefined;
      this.leavePast();
      throw error;
    } finally {
      this.seeking = undefined;
    }
  }

  /** Returns whether the twin got there before another time was wanted. */
  private async approach(goal: number): Promise<boolean> {
    const isWanted = (): boolean => this.wanted === goal;
    if (!this.past) {
      await delay(REST_MILLIS);
      if (!isWanted()) return false;
      this.past = await this.rerun({ records: false });
    }
    const { past } = this;
    if (isWanted() && past.earliest <= goal) {
      await this.follow(past, goal, isWanted).catch((error) => {
        if (past === this.past) throw error;
      });
    }
    const wanted = this.wanted ?? this.end;
    if (wanted >= this.end || wanted < past.earliest) this.leavePast();
    return past === this.past && past.micros === goal;
  }

  private async rerun(options: TwinOptions): Promise<Rerun> {
    const { present } = this;
    const history = this.requireHistory();
    const twin = await present.twin(options);
    try {
      return new Rerun(twin, present.device.inputs.log ?? [], history);
    } catch (error) {
      await twin.session.device.lifetime.end();
      throw this.noted(error);
    }
  }

  private async follow(rerun: Rerun, goal: number, isWanted?: () => boolean): Promise<void> {
    this.running = rerun;
    try {
      await rerun.runTo(goal, isWanted);
    } catch (error) {
      // A twin that was closed on its way differs, of course.
      throw rerun.device.lifetime.isOpen ? this.noted(error) : error;
    } finally {
      this.running = undefined;
    }
  }

  private noted(error: unknown): unknown {
    if (error instanceof ReplayDiffers) this.difference = error;
    return error;
  }

  /** A scenario's run cannot take another turn, so it goes on from its end. */
  private async playOn(): Promise<void> {
    await this.seeking;
    const twin = this.past?.twin;
    if (!twin?.adopt) return this.leavePast();
    await twin.session.playback.setSpeed(this.present.playback.speed);
    await twin.adopt();
    await twin.session.releaseInputs();
  }

  private leavePast(): void {
    this.past?.close();
    this.past = undefined;
  }

  private requireHistory(): History {
    const { history, obstacle } = this;
    if (history && !obstacle && !this.isClosed) return history;
    throw new AkiraError(obstacle ?? "That run is over");
  }
}

/** Whether an order acts on the moment on show. A release is of a press that came before the rewind. */
function movesOn(order: Order): boolean {
  if (order.type !== "input") {
    return ["resume", "hurry", "form", "power-cut", "arm-power-cut"].includes(order.type);
  }
  return (order.part !== "buttons" && order.part !== "touch") || order.input.pressed;
}
