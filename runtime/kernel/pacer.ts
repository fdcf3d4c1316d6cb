import type { Clock } from "../../devices/clock.ts";
import type { TimeMode } from "../setup.ts";
import type { MainLink } from "./main-link.ts";

/** A paced clock that falls further behind than this gives up the lost time rather than rush. */
const MAX_LAG_MICROS = 100_000;

/** Ties the clock to the wall clock, when the mode or a real peer asks for that. */
export class Pacer {
  private speed = 1;
  private holds = 0;
  private anchorMillis = 0;
  private anchorMicros = 0;

  constructor(
    readonly mode: TimeMode,
    private readonly clock: Clock,
    private readonly link: MainLink,
  ) {}

  get followsWall(): boolean {
    return this.mode !== "virtual" || this.holds > 0;
  }

  /** What the clock would show, had it kept up. */
  get wallMicros(): number {
    return Math.floor(
      this.anchorMicros + (performance.now() - this.anchorMillis) * 1000 * this.speed,
    );
  }

  /** Makes this moment and the clock's time the same. */
  anchor(): void {
    this.anchorMillis = performance.now();
    this.anchorMicros = this.clock.micros;
  }

  setSpeed(speed: number): void {
    this.anchor();
    this.speed = speed;
  }

  hold(): () => void {
    if (!this.followsWall) this.anchor();
    this.holds++;
    let released = false;
    return () => {
      if (!released) this.holds--;
      released = true;
    };
  }

  /** Sleeps until `micros` is due, or a request comes. Gives the time that the clock may move to. */
  waitFor(micros: number): number {
    if (!this.followsWall) return micros;
    let wall = this.wallMicros;
    if (this.mode !== "real" && wall - micros > MAX_LAG_MICROS) {
      this.anchor();
      wall = this.anchorMicros;
    }
    if (wall >= micros) return micros;
    this.link.sleep((micros - wall) / 1000 / this.speed);
    return Math.min(micros, this.wallMicros);
  }
}
