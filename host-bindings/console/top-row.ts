/** What becomes of a fill above the screen, which firmware 1.5.8 paints onto the top row. */
import type { AboveScreen, Canvas } from "../../devices/sim/console/display/canvas.ts";
import type { CallingApp, Context } from "../context.ts";

const DEFECT = "fill-above-screen";

export function aboveScreenFor({ app, firmware }: Context, canvas: Canvas): AboveScreen {
  if (!firmware.defects.includes(DEFECT)) return new StrayWatch(app, canvas);
  return {
    fill(left, right, color) {
      if (app.hitsDefect(DEFECT)) canvas.box(left, 0, right, 0, color);
    },
  };
}

/** Paints nothing. It warns only if a stray pixel would have reached the panel, since most are drawn over. */
class StrayWatch implements AboveScreen {
  /** By column, the pixel that a stray one would have replaced since the last flush. */
  private readonly replaced = new Map<number, number>();
  private warn: (() => void) | undefined;

  constructor(
    private readonly app: CallingApp,
    private readonly canvas: Canvas,
  ) {}

  fill(left: number, right: number, color: number): void {
    this.warn ??= this.app.suspectsDefect(DEFECT);
    for (let x = left; x <= right; x++) {
      const pixel = this.canvas.pixels[x] as number;
      if (pixel !== color) this.replaced.set(x, pixel);
    }
  }

  beforeFlush(): void {
    const { canvas, replaced, warn } = this;
    if (!warn) return;
    if ([...replaced].some(([x, pixel]) => canvas.pixels[x] === pixel)) {
      warn();
      canvas.above = undefined;
    }
    this.onClear();
  }

  onClear(): void {
    this.replaced.clear();
    this.warn = undefined;
  }
}
