import type { Alarm, Clock } from "../../devices/clock.ts";

/** 25 pictures a second. A GIF counts in hundredths, and browsers slow down any delay under two. */
const INTERVAL_MICROS = 40_000;

/** Decides by app time when to copy the screen, since a virtual run outpaces any reader of the panel. */
export class Camera {
  private nextShot = 0;
  private pending?: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly takePicture: () => void,
  ) {}

  /** A frame that comes too soon is copied at the next interval, unless a later one has replaced it. */
  onFrame(): void {
    if (this.pending) return;
    if (this.clock.micros >= this.nextShot) this.shoot();
    else this.pending = this.clock.at(this.nextShot, () => this.shoot());
  }

  private shoot(): void {
    const { micros } = this.clock;
    this.pending = undefined;
    this.nextShot = micros - (micros % INTERVAL_MICROS) + INTERVAL_MICROS;
    this.takePicture();
  }
}
