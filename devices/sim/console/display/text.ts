import type { Canvas } from "./canvas.ts";
import type { Font } from "./fonts.ts";

/** One line of text as it was drawn, cut to the characters on screen. */
export interface Label {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  readonly font: Font;
  readonly color: number;
}

const NEWLINE = 0x0a;
const TAB = 0x09;
const TAB_CELLS = 4;

/** Places text as the firmware does: no wrapping, and a cell for each byte, printable or not. */
export function layOut(
  canvas: Canvas,
  x: number,
  y: number,
  bytes: Uint8Array,
  font: Font,
  color: number,
): Label[] {
  const labels: Label[] = [];
  const firstCell = Math.max(0, Math.floor(-x / font.advance));
  const endCell = Math.ceil((canvas.width - x) / font.advance);
  for (
    let start = 0, top = y;
    start < bytes.length && top < canvas.height;
    top += font.lineHeight
  ) {
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE) end++;
    let text = "";
    for (let at = start, cell = 0; at < end && cell < endCell && top > -font.height; at++) {
      const byte = bytes[at] as number;
      const next = byte === TAB ? cell - (cell % TAB_CELLS) + TAB_CELLS : cell + 1;
      const character = byte > 0x20 && byte < 0x7f ? String.fromCharCode(byte) : " ";
      for (; cell < next; cell++) if (cell >= firstCell) text += character;
    }
    if (text !== "") labels.push({ x: x + firstCell * font.advance, y: top, text, font, color });
    start = end + 1;
  }
  return labels;
}

export function drawLabel(canvas: Canvas, { x, y, text, font, color }: Label): void {
  for (let index = 0; index < text.length; index++) {
    canvas.stamp(x + index * font.advance, y, font.ink(text.charCodeAt(index)), color);
  }
}
