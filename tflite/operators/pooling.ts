import { clamp } from "../../support/clamp.ts";
import { ensure } from "../model-error.ts";
import { OPTIONS } from "../schema.ts";
import { rangeOf, type Tensor } from "../tensor.ts";
import { ensureTypes, lookAt, type Operator, operandsOf } from "./operator.ts";
import { activationRange, ensureQuantized } from "./scaling.ts";
import { Window } from "./window.ts";

const TYPES = ["float32", "int8", "int16"];
const SCALE_TOLERANCE = 1e-6;

/** How the values under the window become one. */
interface Reduction {
  readonly initial: number;
  add(total: number, value: number): number;
  finish(total: number, count: number): number;
}

function pooling(reductionFor: (input: Tensor) => Reduction): Operator {
  return {
    optionsType: OPTIONS.pool,
    optionsBytes: 40,
    stateBytes: 32,
    prepare(node, arena) {
      const [input, output] = operandsOf(node);
      lookAt(arena, input, output);
      ensureTypes(TYPES.includes(input.type), input);
      ensure(input.type === output.type, "unsound", "its output is of another type than its input");
      if (input.type !== "float32") {
        const isNear = Math.abs(Math.fround(input.scale - output.scale)) <= SCALE_TOLERANCE;
        const isAlike = isNear && input.zeroPoint === output.zeroPoint;
        ensure(isAlike, "rejected", "its output has another scale or zero point than its input");
        ensureQuantized(output);
      }
      const { height = 0, width = 0 } = node.options;
      const window = new Window(input, height, width, node.options);
      const { rows, columns, depth } = window;
      window.ensureOutput(output, depth);
      const [min, max] = activationRange(node.options, output);
      const { initial, add, finish } = reductionFor(input);
      return {
        units: output.count,
        stepsPerUnit: Math.min(height, rows.size) * Math.min(width, columns.size),
        bind(memory) {
          const [inputs, outputs] = [memory(input), memory(output)];
          return (start, end) => {
            for (let at = start; at < end; at++) {
              const channel = at % depth;
              window.moveTo((at - channel) / depth);
              let total = initial;
              for (let y = rows.first; y < rows.end; y++) {
                for (let x = columns.first; x < columns.end; x++) {
                  total = add(total, inputs[window.indexAt(y, x) + channel] as number);
                }
              }
              const count = (rows.end - rows.first) * (columns.end - columns.first);
              outputs[at] = clamp(finish(total, count), min, max);
            }
          };
        },
      };
    },
  };
}

const FLOAT_MEAN: Reduction = {
  initial: 0,
  add: (total, value) => Math.fround(total + value),
  finish: (total, count) => Math.fround(total / count),
};

const INTEGER_MEAN: Reduction = {
  initial: 0,
  add: (total, value) => (total + value) | 0,
  finish: (total, count) => Math.trunc((total + (total > 0 ? 1 : -1) * (count >> 1)) / count),
};

export const averagePool = pooling(({ type }) => (type === "float32" ? FLOAT_MEAN : INTEGER_MEAN));

export const maxPool = pooling((input) => ({
  initial: rangeOf(input)[0],
  // biome-ignore lint/complexity/useMathMinMax: the kernel passes over a NaN, which Math.max would keep
  add: (most, value) => (value > most ? value : most),
  finish: (most) => most,
}));
