/** What the convolutions and the fully connected layer share: a sum of products, a bias, and a new scale. */

import { clamp } from "../../support/clamp.ts";
import type { Arena } from "../arena.ts";
import { type Multiplier, scaleBy } from "../fixed-point.ts";
import { ensure, ModelError } from "../model-error.ts";
import type { Node } from "../read-model.ts";
import { ELEMENT_TYPES, type Elements, type Tensor } from "../tensor.ts";
import { type Memory, operandsOf } from "./operator.ts";
import { activationRange, checkedMultiplier, ensureQuantized } from "./scaling.ts";

/** Adding the bias, scaling and storing one element take about as long as this many products. */
export const STEPS_PER_OUTPUT = 2;

export interface Layer {
  readonly node: Node;
  readonly input: Tensor;
  readonly weights: Tensor;
  readonly bias: Tensor | undefined;
  readonly output: Tensor;
}

export interface WeightedSum {
  /** Returns `total` plus the products of `count` inputs and as many weights, each from its index on. */
  add(total: number, inputAt: number, weightAt: number, count: number): number;
  store(total: number, channel: number, outputAt: number): void;
}

const WEIGHT_TYPES: Partial<Record<string, string>> = {
  float32: "float32",
  int8: "int8",
  int16: "int8",
};

export function layerOf(node: Node): Layer {
  const [input, output] = operandsOf(node, 3);
  const [, weights, bias] = node.inputs;
  ensure(weights?.count, "rejected", "it has no weights");
  if (input.type !== output.type || weights.type !== WEIGHT_TYPES[input.type]) {
    throw new ModelError(
      "rejected",
      `it cannot make ${output.type} of ${input.type} with ${weights.type} weights`,
      "Convert the model with full integer quantization to int8, or with none.",
    );
  }
  const { biasType = 0 } = node.options;
  const isKnown = Object.values(ELEMENT_TYPES).some(({ code }) => code === biasType);
  ensure(isKnown, "rejected", "it names a type of bias that cannot be used");
  return { node, input, weights, bias, output };
}

export function ensureBias({ input, bias }: Layer, channels: number): void {
  if (!bias) return;
  const isWide = input.type === "int16" && bias.type === "int64";
  const isTyped = isWide || bias.type === (input.type === "float32" ? "float32" : "int32");
  ensure(isTyped && bias.count === channels, "unsound", "its bias does not match its output");
}

/** Takes the arena's room for a multiplier and a shift for each channel. */
export function keepMultipliers(arena: Arena, channels: number): void {
  arena.keepBuffer(4 * channels);
  arena.keepBuffer(4 * channels);
}

/** Returns the factor from each channel's sum to the output. A layer of floats has none. */
export function channelFactors({ input, weights, output }: Layer, channels: number): number[] {
  if (input.type === "float32") return [];
  ensure(input.quantization && weights.quantization, "rejected", "it has integers with no scale");
  const { scales, axis } = weights.quantization;
  const isPerChannel = scales.length === channels && weights.shape[axis] === channels;
  ensure(scales.length === 1 || isPerChannel, "rejected", "its scales do not match its channels");
  return Array.from(scales, (scale) => (input.scale * scale) / output.scale);
}

/** `factors` has one for all the channels, or one for each. Returns undefined for int16. */
export function weightedSum(
  layer: Layer,
  factors: readonly number[],
): ((memory: Memory) => WeightedSum) | undefined {
  const { node, input, weights, bias, output } = layer;
  if (input.type !== "float32") ensureQuantized(input, output);
  const [min, max] = activationRange(node.options, output);
  const multipliers = factors.map(checkedMultiplier);
  if (input.type === "int16") return undefined;
  return (memory) => {
    const [inputs, outputs, biases] = [memory(input), memory(output), bias && memory(bias)];
    if (input.type === "float32") {
      return {
        add: floatProducts(inputs, memory(weights)),
        store(total, channel, at) {
          outputs[at] = clamp(Math.fround(total + (biases?.[channel] ?? 0)), min, max);
        },
      };
    }
    return {
      add: integerProducts(inputs, memory(weights), input.zeroPoint),
      store(total, channel, at) {
        const multiplier = multipliers[multipliers.length > 1 ? channel : 0] as Multiplier;
        const scaled = scaleBy(total + (biases?.[channel] ?? 0), multiplier);
        outputs[at] = clamp((scaled + output.zeroPoint) | 0, min, max);
      },
    };
  };
}

function floatProducts(inputs: Elements, weights: Elements): WeightedSum["add"] {
  return (start, inputAt, weightAt, count) => {
    let total = start;
    for (let index = 0; index < count; index++) {
      const product = (inputs[inputAt + index] as number) * (weights[weightAt + index] as number);
      total = Math.fround(total + Math.fround(product));
    }
    return total;
  };
}

function integerProducts(inputs: Elements, weights: Elements, zero: number): WeightedSum["add"] {
  return (start, inputAt, weightAt, count) => {
    let total = start;
    for (let index = 0; index < count; index++) {
      const value = (inputs[inputAt + index] as number) - zero;
      total = (total + Math.imul(value, weights[weightAt + index] as number)) | 0;
    }
    return total;
  };
}
