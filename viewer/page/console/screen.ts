import type { Size } from "../../../devices/hardware.ts";
import { give } from "../connection.ts";
import { element, onDrag } from "../dom.ts";

/** A touch lasts at least this long, so that an app that polls sees a click. */
const SHORTEST_TOUCH_MILLIS = 120;

/** Each RGB565 colour as the canvas stores it, widened as screenshots are. */
const COLOURS = new Uint32Array(2 ** 16).map((_, pixel) => {
  const red = widened(pixel >> 11, 5);
  const green = widened((pixel >> 5) & 0x3f, 6);
  return 0xff00_0000 | (widened(pixel & 0x1f, 5) << 16) | (green << 8) | red;
});

function widened(value: number, bits: number): number {
  return (value << (8 - bits)) | (value >> (2 * bits - 8));
}

function convert(pixels: Uint16Array, target: Uint32Array): void {
  for (let at = 0; at < pixels.length; at++) target[at] = COLOURS[pixels[at] as number] as number;
}

export class Screen {
  readonly root = element("canvas", { role: "img", "aria-label": "The device's screen" });
  private readonly context = this.root.getContext("2d", { alpha: false });
  private image?: ImageData;
  /** When each frame of the last second came. */
  private arrivals: number[] = [];
  private touchedAt?: number;
  private lifting?: number;

  constructor() {
    onDrag(
      this.root,
      (across, down) => this.touch(across, down),
      () => this.lift(),
    );
  }

  get framesPerSecond(): number {
    this.arrivals = this.arrivals.filter((time) => time > performance.now() - 1000);
    return this.arrivals.length;
  }

  resize({ width, height }: Size): void {
    if (width === 0 || (this.image?.width === width && this.image.height === height)) return;
    Object.assign(this.root, { width, height });
    this.image = new ImageData(width, height);
  }

  /** A frame without pixels is only counted. */
  paint(pixels?: Uint16Array): void {
    if (!this.image) return;
    this.arrivals.push(performance.now());
    if (!pixels) return;
    convert(pixels, new Uint32Array(this.image.data.buffer));
    this.context?.putImageData(this.image, 0, 0);
  }

  /**
   * Returns the largest zoom that fits, in the monitor's pixels for each of the screen's. It is a
   * whole number, unless under one.
   */
  zoomWithin({ width, height }: Size): number {
    const most = Math.min(width / this.root.width, height / this.root.height) * devicePixelRatio;
    return most >= 1 ? Math.floor(most) : Math.max(most, 0.25);
  }

  setZoom(zoom: number): void {
    const { style, width, height } = this.root;
    style.width = `${(width * zoom) / devicePixelRatio}px`;
    style.height = `${(height * zoom) / devicePixelRatio}px`;
  }

  private touch(across: number, down: number): void {
    const pixelAt = (share: number, size: number): number =>
      Math.min(Math.floor(share * size), size - 1);
    clearTimeout(this.lifting);
    this.touchedAt ??= performance.now();
    give("touch", {
      pressed: true,
      x: pixelAt(across, this.root.width),
      y: pixelAt(down, this.root.height),
    });
  }

  private lift(): void {
    const left = (this.touchedAt ?? 0) + SHORTEST_TOUCH_MILLIS - performance.now();
    this.touchedAt = undefined;
    this.lifting = window.setTimeout(() => give("touch", { pressed: false }), left);
  }
}
