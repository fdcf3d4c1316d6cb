import type { Size } from "../../devices/hardware.ts";
import type { Flushed } from "../../devices/sim/console/display/display.ts";
import type { BoardLink } from "../board-link.ts";
import type { Rectangle, Segment } from "../changes.ts";

/** The screen, as the firmware draws on it. Drawing throws ENODEV on a board without one. */
export class DeviceDisplay {
  constructor(private readonly link: BoardLink) {}

  get size(): Size {
    const { width, height } = this.link.panel;
    return { width, height };
  }

  /** How many times the display has been flushed. */
  get frames(): number {
    return this.link.frames;
  }

  /** Returns a copy of the last frame, in RGB565. An earlier copy can be given to be written over. */
  copyPixels(earlier?: Uint16Array): Uint16Array {
    const { pixels } = this.link.panel;
    earlier?.set(pixels);
    return earlier ?? pixels.slice();
  }

  /** It grows whenever `copyLive` may have something new. */
  get revision(): number {
    return this.link.frames + this.link.kernel.scheduler.freezes;
  }

  /** As `copyPixels`, but while a debugger has the apps stopped it is what they have drawn so far. */
  copyLive(): Uint16Array {
    const { kernel, display, panel } = this.link;
    return ((kernel.scheduler.isFrozen && display.unflushed) || panel.pixels).slice();
  }

  copyLastFlush(): Flushed | undefined {
    return this.link.display.copyLastFlush();
  }

  /**
   * For a replay: paints nothing until that flush of the original run, and then takes its picture. No
   * app can tell. Returns false, and paints on, if the frames between are needed.
   */
  skipTo(flushed: Flushed): boolean {
    return !this.link.isFilmed && this.link.display.skipTo(flushed);
  }

  fill(rectangles: readonly Rectangle[]): Promise<void> {
    return this.link.change({ action: "fill", rectangles });
  }

  line(segment: Segment): Promise<void> {
    return this.link.change({ action: "line", segment });
  }

  setBrightness(percent: number): Promise<void> {
    return this.link.change({ action: "brightness", percent });
  }

  setBlanked(blanked: boolean): Promise<void> {
    return this.link.change({ action: "blank", blanked });
  }
}
