/** The window that a convolution or a pooling slides over an image of [batch, height, width, channel]. */
import { ensure } from "../model-error.ts";
import type { Options } from "../schema.ts";
import type { Tensor } from "../tensor.ts";
import { ensureShape } from "./operator.ts";

const [SAME, VALID] = [0, 1];

/** The window's way along the rows, or along the columns. */
class Axis {
  /** How many places the window has. */
  readonly places: number;
  /** At the present place: where its first tap lies, and the range of taps that lie in the image. */
  origin = 0;
  first = 0;
  end = 0;
  private readonly margin: number;

  constructor(
    readonly size: number,
    readonly taps: number,
    private readonly stride: number,
    readonly dilation: number,
    padding: number,
  ) {
    const reach = (taps - 1) * dilation + 1;
    const isUsable = Math.min(taps, stride, dilation) > 0 && Math.max(reach, stride) < 2 ** 15;
    ensure(
      isUsable,
      "unsound",
      "its window has a size, a stride or a dilation that is out of range",
    );
    this.places = Math.ceil((padding === SAME ? size : size - reach + 1) / stride);
    this.margin = Math.max(0, (this.places - 1) * stride + reach - size) >> 1;
  }

  moveTo(place: number): void {
    const origin = place * this.stride - this.margin;
    this.origin = origin;
    this.first = origin < 0 ? Math.ceil(-origin / this.dilation) : 0;
    this.end = Math.min(this.taps, Math.ceil((this.size - origin) / this.dilation));
  }
}

export type ImageShape = readonly [batches: number, height: number, width: number, depth: number];

export function imageShapeOf({ shape }: Tensor): ImageShape {
  ensure(shape.length === 4, "unsound", `it needs 4 dimensions, and has [${shape.join(",")}]`);
  return shape as ImageShape;
}

export class Window {
  readonly rows: Axis;
  readonly columns: Axis;
  /** The input's channels. */
  readonly depth: number;
  private readonly batches: number;
  private batch = 0;
  private pixel = -1;

  constructor(input: Tensor, height: number, width: number, options: Options) {
    const { padding = SAME, strideX = 0, strideY = 0, dilationX = 1, dilationY = 1 } = options;
    ensure(padding === SAME || padding === VALID, "unsound", "its padding is of no known kind");
    const [batches, rows, columns, depth] = imageShapeOf(input);
    this.rows = new Axis(rows, height, strideY, dilationY, padding);
    this.columns = new Axis(columns, width, strideX, dilationX, padding);
    this.batches = batches;
    this.depth = depth;
  }

  ensureOutput(output: Tensor, channels: number): void {
    ensureShape(output, [this.batches, this.rows.places, this.columns.places, channels]);
  }

  /** Moves to the place for a pixel of the output, counted across rows and batches. */
  moveTo(pixel: number): void {
    if (pixel === this.pixel) return;
    const { rows, columns } = this;
    const row = Math.floor(pixel / columns.places);
    this.pixel = pixel;
    this.batch = Math.floor(row / rows.places);
    rows.moveTo(row % rows.places);
    columns.moveTo(pixel % columns.places);
  }

  /** Returns the index in the input of the first channel under a tap. */
  indexAt(tapY: number, tapX: number): number {
    const { rows, columns } = this;
    const row = this.batch * rows.size + rows.origin + tapY * rows.dilation;
    return (row * columns.size + columns.origin + tapX * columns.dilation) * this.depth;
  }
}
