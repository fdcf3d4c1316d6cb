import type { Alarm } from "../../devices/clock.ts";
import type { Machine } from "./machine.ts";

/** 25 a second. A GIF counts in hundredths, and browsers slow down anything under two. */
const INTERVAL_MICROS = 40_000;

/** Sends copies of the screen with their app time, since a virtual run outpaces any reader of the panel. */
export class Camera {
  private nextShot = 0;
  private pending?: Alarm;

  constructor(private readonly machine: Machine) {}

  /** A frame that comes too soon is sent when its turn comes, unless a later one has replaced it. */
  onFrame(): void {
    const { clock, subscribed } = this.machine;
    if (!subscribed.has("picture") || this.pending) return;
    if (clock.micros >= this.nextShot) this.shoot();
    else this.pending = clock.at(this.nextShot, () => this.shoot());
  }

  private shoot(): void {
    const { clock, meter, kernel } = this.machine;
    this.pending = undefined;
    this.nextShot = clock.micros - (clock.micros % INTERVAL_MICROS) + INTERVAL_MICROS;
    // One at a time, or the queue of events could hold hundreds of screens.
    kernel.link.awaitReader();
    this.machine.emit({ type: "picture", pixels: meter.pixels.slice() });
  }
}
