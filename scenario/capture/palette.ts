import { Bitmap } from "../../runtime/bitmap.ts";

const MAX_COLOURS = 256;

/** Each RGB565 colour's red, green and blue. */
const RGB = new Bitmap(
  2 ** 16,
  1,
  new Uint16Array(2 ** 16).map((_, colour) => colour),
).toRgb();

export interface Indexed {
  readonly indices: Uint8Array;
  /** Each entry is `[red, green, blue]`. */
  readonly palette: number[][];
}

/** Colours that share one entry of the palette. */
interface Group {
  readonly colours: Uint16Array;
  /** The mean of each channel, weighted by the count of pixels. */
  readonly mean: number[];
  /** The channel in which the colours differ most, and the squared error there. */
  readonly channel: number;
  readonly error: number;
}

/** All three channels are summed in one pass, which is most of a frame's time. */
function groupOf(colours: Uint16Array, counts: Uint32Array): Group {
  let [pixels, reds, greens, blues, redSquares, greenSquares, blueSquares] = [0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < colours.length; at++) {
    const colour = colours[at] as number;
    const count = counts[colour] as number;
    const red = RGB[3 * colour] as number;
    const green = RGB[3 * colour + 1] as number;
    const blue = RGB[3 * colour + 2] as number;
    pixels += count;
    reds += count * red;
    greens += count * green;
    blues += count * blue;
    redSquares += count * red * red;
    greenSquares += count * green * green;
    blueSquares += count * blue * blue;
  }
  const errors = [
    redSquares - reds * (reds / pixels),
    greenSquares - greens * (greens / pixels),
    blueSquares - blues * (blues / pixels),
  ];
  const error = Math.max(...errors);
  const mean = [reds / pixels, greens / pixels, blues / pixels];
  return { colours, mean, channel: errors.indexOf(error), error };
}

/** Reorders the group's colours in place, and returns those up to its mean and those above. */
function halves({ colours, mean, channel }: Group): Uint16Array[] {
  const middle = mean[channel] as number;
  let lower = 0;
  for (let at = 0; at < colours.length; at++) {
    const colour = colours[at] as number;
    if ((RGB[3 * colour + channel] as number) > middle) continue;
    colours[at] = colours[lower] as number;
    colours[lower++] = colour;
  }
  return [colours.subarray(0, lower), colours.subarray(lower)];
}

/**
 * Reduces RGB565 pixels to 256 colours, by splitting the group with the greatest error at its mean.
 * A screen with no more colours than that keeps them exactly.
 */
export function toIndexed(pixels: Uint16Array): Indexed {
  const counts = new Uint32Array(2 ** 16);
  for (let at = 0; at < pixels.length; at++) (counts[pixels[at] as number] as number)++;
  const colours = new Uint16Array(counts.length);
  let distinct = 0;
  for (let colour = 0; colour < counts.length; colour++) {
    if (counts[colour] !== 0) colours[distinct++] = colour;
  }
  const groups = [groupOf(colours.subarray(0, distinct), counts)];
  while (groups.length < Math.min(MAX_COLOURS, distinct)) {
    const worst = groups.reduce((a, b) => (b.error > a.error ? b : a));
    groups.splice(groups.indexOf(worst), 1, ...halves(worst).map((half) => groupOf(half, counts)));
  }
  const entries = new Uint8Array(2 ** 16);
  for (const [entry, { colours: members }] of groups.entries()) {
    for (let at = 0; at < members.length; at++) entries[members[at] as number] = entry;
  }
  const indices = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) indices[at] = entries[pixels[at] as number] as number;
  return { indices, palette: groups.map(({ mean }) => mean.map(Math.round)) };
}
