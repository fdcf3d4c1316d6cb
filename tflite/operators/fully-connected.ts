import type { Arena } from "../arena.ts";
import { ensure } from "../model-error.ts";
import { OPTIONS } from "../schema.ts";
import { lookAt, type Operator } from "./operator.ts";
import {
  channelFactors,
  ensureBias,
  keepMultipliers,
  type Layer,
  layerOf,
  STEPS_PER_OUTPUT,
  weightedSum,
} from "./weighted-sum.ts";

const WEIGHTS_FORMATS = [0, 1];
/** How far the bias's scale may be from the products', as a share of the output's. */
const BIAS_SCALE_TOLERANCE = 0.02;

function factorsOf(layer: Layer, channels: number, arena: Arena): number[] {
  const { input, weights, bias, output } = layer;
  if (input.type === "float32") return [];
  ensure(weights.zeroPoint === 0, "unsound", "its weights' zero point is not 0");
  if ((weights.quantization?.scales.length ?? 0) > 1) {
    keepMultipliers(arena, channels);
    return channelFactors(layer, channels);
  }
  const productScale = input.scale * weights.scale;
  const error = bias ? Math.abs(productScale - bias.scale) / output.scale : 0;
  ensure(error <= BIAS_SCALE_TOLERANCE, "rejected", "its bias has the wrong scale");
  // Only here is the product of the scales rounded to a float.
  return [Math.fround(productScale) / output.scale];
}

/** Its weights are [output, input]. A longer input is taken as several rows. */
export const fullyConnected: Operator = {
  optionsType: OPTIONS.fullyConnected,
  optionsBytes: 16,
  stateBytes: 48,
  prepare(node, arena) {
    const layer = layerOf(node);
    const { input, weights, bias, output } = layer;
    const { weightsFormat = 0 } = node.options;
    ensure(
      WEIGHTS_FORMATS.includes(weightsFormat),
      "rejected",
      "its weights are in no known order",
    );
    const [channels = 0, depth = 0] = weights.shape;
    const isMatched =
      weights.shape.length === 2 &&
      output.shape.at(-1) === channels &&
      input.count === (output.count / channels) * depth;
    ensure(isMatched, "unsound", "its weights do not match its input and its output");
    const bindSum = weightedSum(layer, factorsOf(layer, channels, arena));
    lookAt(arena, input, weights, bias, output);
    ensureBias(layer, channels);
    return {
      units: output.count,
      stepsPerUnit: depth + STEPS_PER_OUTPUT,
      bind:
        bindSum &&
        ((memory) => {
          const { add, store } = bindSum(memory);
          return (start, end) => {
            for (let at = start; at < end; at++) {
              const channel = at % channels;
              const row = (at - channel) / channels;
              store(add(0, row * depth, channel * depth, depth), channel, at);
            }
          };
        }),
    };
  },
};
