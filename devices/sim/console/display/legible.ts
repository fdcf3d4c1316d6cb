import type { Canvas } from "./canvas.ts";
import type { Label } from "./text.ts";

/** A character survives a stray pixel or a thin line across it. */
const MIN_INK_LEFT = 0.7;
/** Text on a background of its own colour cannot be read. */
const MAX_GROUND_INKED = 0.6;

function isLegible(canvas: Canvas, { x, y, text, font, color }: Label, index: number): boolean {
  const glyph = font.glyph(text.charCodeAt(index));
  const left = x + index * font.advance;
  let [ink, inkLeft, ground, groundInked] = [0, 0, 0, 0];
  for (let row = y, at = 0; row < y + font.height; row++) {
    for (let column = left; column < left + font.width; column++, at++) {
      const onScreen = column >= 0 && column < canvas.width && row >= 0 && row < canvas.height;
      const inked = onScreen && canvas.pixels[row * canvas.width + column] === color ? 1 : 0;
      if (glyph[at]) {
        ink++;
        inkLeft += inked;
      } else if (onScreen) {
        ground++;
        groundInked += inked;
      }
    }
  }
  return inkLeft >= ink * MIN_INK_LEFT && groundInked <= ground * MAX_GROUND_INKED;
}

/** Returns the parts of a label that the pixels still show, so drawing over text needs no bookkeeping. */
export function legibleParts(canvas: Canvas, label: Label): Label[] {
  const { text, x, font } = label;
  const parts: Label[] = [];
  let start = -1;
  for (let index = 0; index <= text.length; index++) {
    if (text[index] === " ") continue;
    if (index < text.length && isLegible(canvas, label, index)) {
      if (start < 0) start = index;
    } else if (start >= 0) {
      parts.push({ ...label, x: x + start * font.advance, text: text.slice(start, index).trim() });
      start = -1;
    }
  }
  return parts;
}

function rightOf({ x, text, font }: Label): number {
  return x + text.length * font.advance;
}

function overlap(a: Label, b: Label): boolean {
  return (
    a.y < b.y + b.font.height && b.y < a.y + a.font.height && a.x < rightOf(b) && b.x < rightOf(a)
  );
}

/** Whether this is the same text in the same place, or so near it that the earlier one is its shadow. */
function isRedrawn(old: Label, label: Label): boolean {
  const distance = Math.max(Math.abs(old.x - label.x), Math.abs(old.y - label.y));
  return old.text === label.text && distance < label.font.advance / 2;
}

/** Cuts the labels under a new one down to what can still be read. */
export function makeRoom(labels: Label[], canvas: Canvas, label: Label): void {
  for (let index = labels.length - 1; index >= 0; index--) {
    const old = labels[index] as Label;
    if (!overlap(old, label)) continue;
    labels.splice(index, 1, ...(isRedrawn(old, label) ? [] : legibleParts(canvas, old)));
  }
}

/** Apps that take a cell for its advance let neighbours overlap a little. */
function isBeside(left: Label, right: Label): boolean {
  return right.x > left.x && right.x > rightOf(left) - left.font.advance;
}

/** Reads the screen from the top. Labels side by side, such as a caption and a number, join. */
export function linesOf(labels: readonly Label[]): string[] {
  const middle = ({ y, font }: Label) => y + font.height / 2;
  const rows: Label[][] = [];
  for (const label of labels.toSorted((a, b) => middle(a) - middle(b))) {
    const row = rows.find(
      (others) =>
        others.every((other) => Math.abs(middle(other) - middle(label)) <= 5) &&
        others.every((other) => isBeside(other, label) || isBeside(label, other)),
    );
    if (row) row.push(label);
    else rows.push([label]);
  }
  return rows.map((row) =>
    row
      .sort((a, b) => a.x - b.x)
      .map((label, index) => {
        const before = row[index - 1];
        const apart = before && label.x - rightOf(before) >= before.font.advance / 2;
        return apart ? ` ${label.text}` : label.text;
      })
      .join(""),
  );
}
