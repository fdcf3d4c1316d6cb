import { Canvas } from "./canvas.ts";
import { line } from "./lines.ts";
import { STROKES } from "./strokes.ts";

export type FontName = "small" | "large" | "huge";

/** Cells, advance and line height are the firmware's. The glyphs are drawn from `STROKES`. */
export class Font {
  readonly advance: number;
  readonly lineHeight: number;
  private readonly glyphs: (Uint16Array | undefined)[] = [];
  private readonly inks: (Uint8Array | undefined)[] = [];

  constructor(
    readonly name: FontName,
    readonly width: number,
    readonly height: number,
    /** Pixels to a step of the grid, and the width of the pen. */
    private readonly scale: number,
  ) {
    this.advance = width + 1;
    this.lineHeight = height + 2;
  }

  /** Returns a character's cell, row by row, with 1 for ink. Only printable ASCII has any. */
  glyph(code: number): Uint16Array {
    this.glyphs[code] ??= this.rasterise(STROKES[String.fromCharCode(code)] ?? "");
    return this.glyphs[code];
  }

  /** Returns the row and column of each of a character's inked pixels, in pairs. */
  ink(code: number): Uint8Array {
    this.inks[code] ??= Uint8Array.from(
      [...this.glyph(code).entries()].flatMap(([at, isInked]) =>
        isInked ? [Math.floor(at / this.width), at % this.width] : [],
      ),
    );
    return this.inks[code];
  }

  private rasterise(strokes: string): Uint16Array {
    const { width, height, scale } = this;
    const cell = new Canvas(width, height);
    const left = (width - 5 * scale) >> 1;
    const top = height - 9 * scale;
    for (const stroke of strokes.match(/\d+/g) ?? []) {
      const x = (at: number) => left + Number(stroke[at]) * scale;
      const y = (at: number) => top + Number(stroke[at + 1]) * scale;
      for (let to = 0; to < stroke.length; to += 2) {
        const from = Math.max(0, to - 2);
        for (let nib = 0; nib < scale * scale; nib++) {
          const [dx, dy] = [nib % scale, Math.floor(nib / scale)];
          line(cell, x(from) + dx, y(from) + dy, x(to) + dx, y(to) + dy, 1);
        }
      }
    }
    return cell.pixels;
  }
}

export const FONTS: Readonly<Record<FontName, Font>> = {
  small: new Font("small", 7, 10, 1),
  large: new Font("large", 11, 18, 2),
  huge: new Font("huge", 16, 28, 3),
};
