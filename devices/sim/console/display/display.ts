import { quickChecksum } from "../../../../support/checksum.ts";
import type { Alarm, Clock } from "../../../clock.ts";
import type { Part, PeripheralContext } from "../../../context.ts";
import type { Size } from "../../../hardware.ts";
import { definePeripheral } from "../../../peripheral.ts";
import { Canvas } from "./canvas.ts";
import type { Font, FontName } from "./fonts.ts";
import { legibleParts, linesOf, makeRoom } from "./legible.ts";
import { fastSurface, plainSurface } from "./surface.ts";
import { drawLabel, type Label, layOut } from "./text.ts";

export interface ShownText {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly font: FontName;
  /** RGB565. */
  readonly color: number;
}

/**
 * The last flushed frame. Text that was painted over, or that has its background's colour, is left
 * out.
 */
export interface DisplayState extends Size {
  /** The backlight's brightness, in percent. */
  readonly brightness: number;
  readonly texts: ShownText[];
  /** The same text from top to bottom, with what stands side by side joined. */
  readonly lines: string[];
}

/** The panel was given a frame. */
export interface ScreenEvent {
  readonly type: "screen";
  /** The checksum of the frame's RGB565 pixels. */
  readonly checksum: string;
}

/** What a flush showed. A replay takes it in place of painting all that led up to it. */
export interface Flushed {
  /** How many flushes there had been, with this one, and how many resets. */
  readonly flushes: number;
  readonly resets: number;
  readonly pixels: Uint16Array;
  readonly labels: readonly Label[];
}

/** The firmware flushes by itself once drawing has paused this long. */
const AUTO_FLUSH_MICROS = 50_000;
/** How long drawing may keep that timer from firing before the user is told. */
const STARVED_MICROS = 2_000_000;
const MAX_LABELS = 2048;
/** Text above or left of the screen must be read to be skipped, so the screen does not bound it. */
const MAX_TEXT_BYTES = 256 * 1024;

/** Draws into a back buffer, which reaches the panel on a flush. */
export class Display implements Part<never, DisplayState> {
  /** The app that drew last. Callers set and compare it. */
  painter: object | undefined;
  /** The backlight's brightness, in percent. */
  brightness = 100;
  /** The panel is off, and shows black whatever is flushed. */
  blanked = false;
  private back: Canvas | undefined;
  private readonly front: Canvas;
  private readonly clock: Clock;
  private readonly shown: ScreenEvent;
  private readonly labels: Label[] = [];
  private shownLabels: readonly Label[] = [];
  private timer: Alarm | undefined;
  private firstDraw = 0;
  private lastDraw = 0;
  private flushes = 0;
  private resets = 0;
  /** The panel holds the back buffer as it was at the last flush. */
  private showsFlush = false;
  /** The panel has had no frame since the last reset, so it need not be searched for a lit pixel. */
  private isDark = true;
  private skippingTo: Flushed | undefined;

  constructor(private readonly context: PeripheralContext<ScreenEvent>) {
    const { width, height, pixels } = context.panel;
    this.front = new Canvas(width, height, plainSurface(pixels));
    this.clock = context.clock;
    // `emit` copies an event only if it has a listener, so without one no checksum is computed.
    this.shown = {
      type: "screen",
      get checksum() {
        return quickChecksum(pixels);
      },
    };
  }

  /**
   * The back buffer is created on first use, since that takes as long as a short run of an app that
   * never draws.
   */
  get canvas(): Canvas {
    return this.back ?? this.createCanvas();
  }

  private createCanvas(): Canvas {
    const { panel, workload } = this.context;
    this.back = new Canvas(panel.width, panel.height, fastSurface(panel), workload);
    return this.back;
  }

  /** What has been drawn so far, in RGB565, while that waits for a flush. */
  get unflushed(): Uint16Array | undefined {
    return this.timer && !this.blanked ? this.back?.pixels : undefined;
  }

  /** Call with each draw. It restarts the timer that flushes for an app that does not. */
  touch(): void {
    this.lastDraw = this.clock.micros;
    if (this.timer) return;
    this.firstDraw = this.lastDraw;
    this.flushAfterPause();
  }

  /** As `touch`, for a display without a buffer: further draws do not put the flush off. */
  showWithin(micros: number): void {
    this.timer ??= this.clock.at(this.clock.micros + micros, () => this.flush());
  }

  clear(color: number): void {
    this.canvas.clear(color);
    this.labels.length = 0;
  }

  text(x: number, y: number, bytes: Uint8Array, font: Font, color: number): void {
    const { canvas } = this;
    if (bytes.length > MAX_TEXT_BYTES) {
      this.context.warn(
        "data-cut",
        "Text was drawn only as far as its first 256 KiB",
        "Draw it in parts.",
      );
    }
    const text = bytes.subarray(0, MAX_TEXT_BYTES);
    for (const label of layOut(canvas, x, y, text, font, color & 0xffff)) {
      // This comes before the new text is drawn, or an 8 would bring an erased 3 back.
      if (!this.skippingTo) this.keep(label);
      drawLabel(canvas, label);
    }
  }

  /** Writes straight to the panel, past the back buffer, so the next flush paints over it. */
  writeRaw(x: number, y: number, width: number, height: number, data: Uint8Array): void {
    if (!this.blanked) this.front.bitmap(x, y, width, height, data);
    this.showsFlush = false;
    this.present(width * height);
  }

  flush(): void {
    this.timer?.cancel();
    this.timer = undefined;
    this.canvas.above?.beforeFlush?.();
    if (++this.flushes === this.skippingTo?.flushes) this.endSkip(this.skippingTo);
    if (this.blanked) this.front.pixels.fill(0);
    else if (!this.skippingTo) this.front.pixels.set(this.canvas.pixels);
    this.showsFlush = !this.blanked && !this.skippingTo;
    this.shownLabels = this.labels.slice();
    this.present(this.front.pixels.length);
  }

  /** Returns undefined if the panel has been blanked or written to since. */
  copyLastFlush(): Flushed | undefined {
    const { flushes, resets, shownLabels: labels } = this;
    if (!this.showsFlush) return undefined;
    return { flushes, resets, labels, pixels: this.front.pixels.slice() };
  }

  /**
   * Leaves the screen wrong until that flush, which an identical run has made. Returns false if it is
   * not ahead, or lies beyond a reset, which reads the screen.
   */
  skipTo(flushed: Flushed): boolean {
    if (flushed.flushes <= this.flushes || flushed.resets !== this.resets) return false;
    this.skippingTo = flushed;
    this.canvas.firstIdleRow = 1;
    return true;
  }

  /** Does now what the timer would do shortly. */
  flushPending(): void {
    if (this.timer) this.flush();
  }

  state(): DisplayState {
    const { front } = this;
    const labels = this.shownLabels.flatMap((label) => legibleParts(front, label));
    const texts = labels.map((label) => ({ ...label, font: label.font.name }));
    return {
      width: front.width,
      height: front.height,
      brightness: this.brightness,
      texts,
      lines: linesOf(labels),
    };
  }

  reset(): void {
    [this.brightness, this.blanked] = [100, false];
    this.resets++;
    this.showsFlush = false;
    this.clear(0);
    if (!this.isDark && this.front.pixels.some(Boolean)) this.flush();
    this.isDark = true;
    this.timer?.cancel();
    this.timer = undefined;
  }

  private keep(label: Label): void {
    const { labels } = this;
    makeRoom(labels, this.canvas, label);
    if (labels.push(label) > MAX_LABELS) labels.splice(0, labels.length - MAX_LABELS);
  }

  private endSkip({ pixels, labels }: Flushed): void {
    const { canvas } = this;
    this.skippingTo = undefined;
    canvas.firstIdleRow = canvas.height;
    canvas.pixels.set(pixels);
    this.labels.splice(0, this.labels.length, ...labels);
  }

  private present(sent: number): void {
    this.isDark = false;
    this.context.emit(this.shown);
    this.context.panel.present(sent);
  }

  /**
   * Uses one alarm that reschedules itself, since setting one for each draw would cost more than the
   * draw.
   */
  private flushAfterPause(): void {
    const awaited = this.lastDraw;
    if (awaited - this.firstDraw >= STARVED_MICROS) {
      this.context.warn(
        "display-never-flushed",
        "The app keeps drawing but nothing shows: the screen updates only after a pause of 50 ms",
        "Call display_flush after each frame.",
      );
    }
    this.timer = this.clock.at(awaited + AUTO_FLUSH_MICROS, () =>
      this.lastDraw === awaited ? this.flush() : this.flushAfterPause(),
    );
  }
}

export const display = definePeripheral({
  name: "display",
  doc: "The screen.",
  usedBy: /^display_/,
  create: (context: PeripheralContext<ScreenEvent>) => new Display(context),
  events: { screen: {} },
  panel: "own",
});
