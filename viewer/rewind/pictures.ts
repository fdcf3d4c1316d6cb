import type { Size } from "../../devices/hardware.ts";
import type { Flushed } from "../../devices/sim/console/display/display.ts";

/** For each of the two stores: 109 pictures of 320 by 240. */
const MAX_BYTES = 16 * 2 ** 20;
/** A tiny screen would otherwise be kept by the million. */
const MAX_PICTURES = 1000;
const FIRST_STRIDE_MICROS = 50_000;

/** A replay can skip its painting up to a picture that is a flush. */
export type Picture = Flushed | Pick<Flushed, "pixels">;

/** Copies of the screen, to show while a replay is on its way: the latest, and a spread over the whole run. */
export class Pictures {
  /** By checksum, oldest first. */
  private readonly recent = new Map<number, Uint16Array>();
  private spread: { readonly micros: number; readonly picture: Picture }[] = [];
  private stride = FIRST_STRIDE_MICROS;
  private readonly most: number;

  constructor({ width, height }: Size) {
    this.most = Math.min(Math.floor(MAX_BYTES / (2 * width * height)), MAX_PICTURES);
  }

  addRecent(checksum: number, copy: () => Uint16Array): void {
    const { recent } = this;
    const pixels = recent.get(checksum) ?? copy();
    recent.delete(checksum);
    recent.set(checksum, pixels);
    if (recent.size > this.most) recent.delete(recent.keys().next().value as number);
  }

  /** Takes the picture only if the last one is old enough. When full, it keeps every other one. */
  addToSpread(micros: number, copy: () => Picture): void {
    const last = this.spread.at(-1);
    if (last && micros < last.micros + this.stride) return;
    if (this.spread.push({ micros, picture: copy() }) <= this.most) return;
    this.spread = this.spread.filter((_, index) => index % 2 === 0);
    this.stride = Math.max(this.stride, micros / this.spread.length);
  }

  /** Returns the picture with that checksum, or else the last from before that time. */
  find(micros: number, checksum: number): Uint16Array | undefined {
    const { recent, spread } = this;
    return recent.get(checksum) ?? spread.findLast((each) => each.micros <= micros)?.picture.pixels;
  }

  /** Returns the last flush that is kept from before that time, and when it was. */
  flushBefore(limit: number): { micros: number; flushed: Flushed } | undefined {
    for (const { micros, picture } of this.spread.toReversed()) {
      if (micros <= limit && "flushes" in picture) return { micros, flushed: picture };
    }
    return undefined;
  }

  forgetAfter(micros: number): void {
    this.spread = this.spread.filter((each) => each.micros <= micros);
    this.stride = Math.max(FIRST_STRIDE_MICROS, micros / this.most);
  }
}
