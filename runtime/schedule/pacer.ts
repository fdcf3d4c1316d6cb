import type { Clock } from "../../devices/clock.ts";
import type { TimeMode } from "../setup.ts";
import type { EventLoop } from "./event-loop.ts";

/** A paced clock that falls further behind than this gives up the lost time rather than rush. */
const MAX_LAG_MICROS = 100_000;

/** Ties the clock to the wall clock, when the mode or a real peer asks for that. */
export class Pacer {
  private speed = 1;
  private holds = 0;
  private isHurried = false;
  private anchorMillis = 0;
  private anchorMicros = 0;

  constructor(
    readonly mode: TimeMode,
    private readonly clock: Clock,
    private readonly loop: EventLoop,
  ) {}

  get followsWall(): boolean {
    return (this.mode !== "virtual" && !this.isHurried) || this.holds > 0;
  }

  /** What the app clock would show if it had kept up with the wall clock. */
  get wallMicros(): number {
    return Math.floor(
      this.anchorMicros + (this.loop.now() - this.anchorMillis) * 1000 * this.speed,
    );
  }

  /** Pairs the present wall-clock time with the present app time. */
  anchor(): void {
    this.anchorMillis = this.loop.now();
    this.anchorMicros = this.clock.micros;
  }

  setSpeed(speed: number): void {
    this.anchor();
    this.speed = speed;
  }

  setHurried(isHurried: boolean): void {
    this.anchor();
    this.isHurried = isHurried;
  }

  /** Keeps virtual time from outrunning the wall clock until the returned function is called. */
  hold(): () => void {
    if (!this.followsWall) this.anchor();
    this.holds++;
    let released = false;
    return () => {
      if (!released) this.holds--;
      released = true;
    };
  }

  /** Returns the time that the clock may move to now, on its way to `micros`. */
  reach(micros: number): number {
    if (!this.followsWall) return micros;
    if (this.mode !== "real" && this.wallMicros - micros > MAX_LAG_MICROS) this.anchor();
    return Math.min(micros, this.wallMicros);
  }

  /** Returns the wall-clock milliseconds until `micros` is due. */
  millisUntil(micros: number): number {
    return Math.max(0, (micros - this.wallMicros) / 1000 / this.speed);
  }
}
