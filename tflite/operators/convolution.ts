import type { Arena } from "../arena.ts";
import { ensure } from "../model-error.ts";
import { OPTIONS } from "../schema.ts";
import { type Kernel, lookAt, type Operator } from "./operator.ts";
import {
  channelFactors,
  ensureBias,
  keepMultipliers,
  type Layer,
  layerOf,
  STEPS_PER_OUTPUT,
  weightedSum,
} from "./weighted-sum.ts";
import { imageShapeOf, Window } from "./window.ts";

/** How the output's channels draw on the input's, and where their weights lie. */
interface Filter {
  readonly channels: number;
  /** Each run of this many channels reads the next `depth` channels of the input. */
  readonly channelsPerGroup: number;
  readonly depth: number;
  /** The distance in the weights from one channel to the next, and from one tap to the next. */
  readonly channelStride: number;
  readonly tapStride: number;
}

function convolution(layer: Layer, filter: Filter, arena: Arena): Kernel {
  const { node, input, weights, bias, output } = layer;
  const { channels, channelsPerGroup, depth, channelStride, tapStride } = filter;
  const [, height, width] = imageShapeOf(weights);
  keepMultipliers(arena, channels);
  lookAt(arena, input, weights, output, input, weights, bias, output);
  const bindSum = weightedSum(layer, channelFactors(layer, channels));
  const window = new Window(input, height, width, node.options);
  const { rows, columns } = window;
  window.ensureOutput(output, channels);
  ensureBias(layer, channels);
  return {
    units: output.count,
    stepsPerUnit: height * width * depth + STEPS_PER_OUTPUT,
    bind:
      bindSum &&
      ((memory) => {
        const { add, store } = bindSum(memory);
        return (start, end) => {
          for (let at = start; at < end; at++) {
            const channel = at % channels;
            const firstInput = Math.floor(channel / channelsPerGroup) * depth;
            window.moveTo((at - channel) / channels);
            let total = 0;
            for (let y = rows.first; y < rows.end; y++) {
              for (let x = columns.first; x < columns.end; x++) {
                const weightAt = channel * channelStride + (y * width + x) * tapStride;
                total = add(total, window.indexAt(y, x) + firstInput, weightAt, depth);
              }
            }
            store(total, channel, at);
          }
        };
      }),
  };
}

/** Its weights are [output channel, height, width, input channel]. */
export const conv: Operator = {
  optionsType: OPTIONS.conv,
  optionsBytes: 28,
  stateBytes: 56,
  prepare(node, arena) {
    const layer = layerOf(node);
    const [channels, height, width, depth] = imageShapeOf(layer.weights);
    const groups = imageShapeOf(layer.input)[3] / depth;
    const isGrouped = Number.isInteger(groups) && channels % groups === 0;
    ensure(isGrouped, "unsound", "its weights do not match its input's channels");
    const strides = { channelStride: height * width * depth, tapStride: depth };
    const filter = { channels, channelsPerGroup: channels / groups, depth, ...strides };
    return convolution(layer, filter, arena);
  },
};

/** Its weights are [1, height, width, output channel]. */
export const depthwiseConv: Operator = {
  optionsType: OPTIONS.depthwiseConv,
  optionsBytes: 28,
  stateBytes: 56,
  prepare(node, arena) {
    const layer = layerOf(node);
    const { depthMultiplier = 0 } = node.options;
    const channels = imageShapeOf(layer.weights)[3];
    const isMultiple = channels === imageShapeOf(layer.input)[3] * depthMultiplier;
    ensure(isMultiple, "unsound", "its weights do not match its input's channels");
    ensure(layer.bias, "unsound", "it has no bias");
    const strides = { channelStride: 1, tapStride: channels };
    const filter = { channels, channelsPerGroup: depthMultiplier, depth: 1, ...strides };
    return convolution(layer, filter, arena);
  },
};
