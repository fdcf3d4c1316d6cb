/** From an operator's result to its output's scale and range. */
import { type Multiplier, multiplierOf, round } from "../fixed-point.ts";
import { ensure } from "../model-error.ts";
import type { Options } from "../schema.ts";
import { type Range, rangeOf, type Tensor } from "../tensor.ts";

/** `RELU`, `RELU_N1_TO_1` and `RELU6`, by their numbers. The kernels ignore any other activation. */
const ACTIVATIONS: Readonly<Record<number, Range>> = {
  1: [0, Number.POSITIVE_INFINITY],
  2: [-1, 1],
  3: [0, 6],
};

/** A larger factor would shift an int32 by more than its width. */
const MAX_FACTOR = 2 ** 30;

export function ensureQuantized(...tensors: Tensor[]): void {
  for (const tensor of tensors) {
    const { scale, zeroPoint, type } = tensor;
    const [min, max] = rangeOf(tensor);
    const isUsable = scale > 0 && Number.isFinite(scale) && zeroPoint >= min && zeroPoint <= max;
    ensure(
      isUsable,
      "unsound",
      `its ${type} has the scale ${scale} and the zero point ${zeroPoint}`,
    );
  }
}

export function checkedMultiplier(factor: number): Multiplier {
  ensure(factor >= 0 && factor < MAX_FACTOR, "unsound", "its scales are too far apart");
  return multiplierOf(factor);
}

/** Returns the least and the greatest element that the fused activation lets through. */
export function activationRange({ activation = 0 }: Options, output: Tensor): Range {
  const [min, max] = rangeOf(output);
  const limits = ACTIVATIONS[activation];
  if (!limits) return [min, max];
  const stored = (real: number): number => {
    if (output.type === "float32" || !Number.isFinite(real)) return real;
    const steps = round(Math.fround(real / output.scale));
    ensure(Math.abs(steps) < 2 ** 31, "rejected", "its output's scale is too small");
    return output.zeroPoint + steps;
  };
  return [Math.max(min, stored(limits[0])), Math.min(max, stored(limits[1]))];
}
