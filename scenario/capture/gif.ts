import type { Encoder } from "gifenc";
import { libraries } from "#libraries";
import type { Size } from "../../devices/hardware.ts";
import type { Device } from "../../runtime/device.ts";
import { clamp } from "../../support/clamp.ts";
import { toIndexed } from "./palette.ts";

/** This many frames are two minutes of constant change. */
const MAX_GIF_FRAMES = 3000;
/** The file is held in memory until the run ends. */
const MAX_GIF_BYTES = 64 * 2 ** 20;

const TICK_MILLIS = 10;
const DELAY_MILLIS = { least: 20, most: 655_350, last: 1000 } as const;

/** Encodes an animation frame by frame, so that only one frame is ever held. */
class GifWriter {
  frames = 0;
  private readonly encoder: Encoder = libraries.gifenc().GIFEncoder();
  private showing?: { readonly pixels: Uint16Array; readonly millis: number };

  constructor(private readonly size: Size) {}

  get full(): boolean {
    return this.frames >= MAX_GIF_FRAMES || this.encoder.bytesView().length >= MAX_GIF_BYTES;
  }

  /** Adds a frame in RGB565, and keeps `pixels`. A frame like the one before only lengthens that one. */
  add(pixels: Uint16Array, atMillis: number): void {
    const { showing } = this;
    if (showing?.pixels.every((pixel, index) => pixel === pixels[index])) return;
    const millis = Math.round(atMillis / TICK_MILLIS) * TICK_MILLIS;
    if (showing && millis > showing.millis) this.write(showing.pixels, millis - showing.millis);
    this.showing = { pixels, millis };
  }

  finish(atMillis: number): Uint8Array {
    const { pixels = new Uint16Array(this.size.width * this.size.height), millis = 0 } =
      this.showing ?? {};
    this.write(pixels, atMillis > millis ? atMillis - millis : DELAY_MILLIS.last);
    this.encoder.finish();
    return this.encoder.bytes();
  }

  private write(pixels: Uint16Array, millis: number): void {
    const { indices, palette } = toIndexed(pixels);
    const delay = clamp(millis, DELAY_MILLIS.least, DELAY_MILLIS.most);
    this.encoder.writeFrame(indices, this.size.width, this.size.height, { palette, delay });
    this.frames++;
  }
}

/** Records a device's screen in app time, and then that of each device that replaces it. */
export class GifCapture {
  private readonly writer: GifWriter;
  /** The app time of the devices before this one. */
  private earlierMillis = 0;
  private cutAt?: number;
  private stop: () => void;

  constructor(private device: Device) {
    this.writer = new GifWriter(device.display.size);
    if (device.display.frames > 0) this.writer.add(device.display.copyPixels(), device.timeMs);
    this.stop = this.watch();
  }

  /** Continues on another device, from its present time. A screen of another size ends the GIF. */
  continueOn(next: Device): void {
    if (this.cutAt !== undefined) return;
    const [before, after] = [this.device.display.size, next.display.size];
    this.stop();
    this.earlierMillis += this.device.timeMs - next.timeMs;
    this.device = next;
    if (before.width === after.width && before.height === after.height) this.stop = this.watch();
    else
      this.cut(
        this.earlierMillis + next.timeMs,
        "The GIF ends here, as the screen has changed its size",
      );
  }

  /** Returns the GIF file's bytes. */
  async finish(): Promise<Uint8Array> {
    const { device, writer, cutAt } = this;
    const millis = cutAt ?? this.earlierMillis + device.timeMs;
    this.stop();
    if (cutAt === undefined) writer.add((await device.screen()).pixels, millis);
    return writer.finish(millis);
  }

  private watch(): () => void {
    return this.device.on("picture", ({ pixels, micros }) => {
      const millis = this.earlierMillis + micros / 1000;
      this.writer.add(pixels, millis);
      if (!this.writer.full) return;
      this.stop();
      this.cut(
        millis,
        `The GIF ends after ${this.writer.frames} frames`,
        "Shorten the run with --for.",
      );
    });
  }

  private cut(millis: number, message: string, remedy?: string): void {
    this.cutAt = millis;
    this.device.warn("capture-cut", message, remedy);
  }
}
