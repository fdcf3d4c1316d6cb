import { createRequire } from "node:module";
import type { Encoder, Gifenc } from "gifenc";
import type { Size } from "../../devices/hardware.ts";
import type { Device } from "../../runtime/device.ts";
import { toIndexed } from "./palette.ts";

/** Two minutes of constant change. */
const MAX_GIF_FRAMES = 3000;
/** The file is held in memory until the run ends. */
const MAX_GIF_BYTES = 64 * 2 ** 20;

const TICK_MILLIS = 10;
const DELAY_MILLIS = { least: 20, most: 655_350, last: 1000 } as const;

/** Its ES module build has no exports that Node can see. */
function loadGifenc(): Gifenc {
  return createRequire(import.meta.url)("gifenc");
}

/** An animation that is encoded as it comes, so that only one frame is ever held. */
class GifWriter {
  frames = 0;
  private readonly encoder: Encoder = loadGifenc().GIFEncoder();
  private showing?: { readonly pixels: Uint16Array; readonly millis: number };

  constructor(private readonly size: Size) {}

  get full(): boolean {
    return this.frames >= MAX_GIF_FRAMES || this.encoder.bytesView().length >= MAX_GIF_BYTES;
  }

  /** `pixels` is RGB565, and is kept. A frame like the one before only lengthens it. */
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
    const delay = Math.min(DELAY_MILLIS.most, Math.max(DELAY_MILLIS.least, millis));
    this.encoder.writeFrame(indices, this.size.width, this.size.height, { palette, delay });
    this.frames++;
  }
}

/** Films a device's screen in app time. The result gives the file. */
export function captureGif(device: Device): () => Promise<Uint8Array> {
  const writer = new GifWriter(device.link.meter);
  if (device.link.frames > 0) writer.add(device.link.meter.pixels.slice(), device.timeMs);
  let cutAt: number | undefined;
  const stop = device.on("picture", ({ pixels, micros }) => {
    writer.add(pixels, micros / 1000);
    if (!writer.full) return;
    cutAt = micros / 1000;
    stop();
    device.link.warn(`The GIF ends after ${writer.frames} frames`, "Shorten the run with --for.");
  });
  return async () => {
    stop();
    if (cutAt === undefined) writer.add((await device.screen()).pixels, device.timeMs);
    return writer.finish(cutAt ?? device.timeMs);
  };
}
