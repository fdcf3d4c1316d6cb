import {
  exp,
  multiplierOf,
  multiply,
  reciprocalOfOnePlus,
  scaleBy,
  shiftRight,
} from "../fixed-point.ts";
import { ensure, ModelError } from "../model-error.ts";
import { OPTIONS } from "../schema.ts";
import { ELEMENT_TYPES, type Elements, rangeOf, type Tensor } from "../tensor.ts";
import { ensureShape, ensureTypes, lookAt, type Operator, operandsOf } from "./operator.ts";

const STEPS_PER_ELEMENT = 8;
/** The integer bits of a scaled difference, and of the sum of the exponentials. */
const [DIFFERENCE_BITS, SUM_BITS] = [5, 12];
/** For int16 the kernel keeps two tables of this size. */
const TABLE_BYTES = 1026;

/** The output's scale, as its reciprocal, and its zero point, for each pair of types. */
const OUTPUTS: Partial<Record<string, readonly [steps: number, zeroPoint: number]>> = {
  "int8 int8": [256, -128],
  "int8 int16": [65_536, -32_768],
  "int16 int16": [32_768, 0],
};

type Row = (inputs: Elements, outputs: Elements) => void;

function greatest(row: Elements, least: number): number {
  let most = least;
  for (const value of row) if (value > most) most = value;
  return most;
}

function floatRow(input: Tensor, beta: number): Row {
  const { fround } = Math;
  const [least] = rangeOf(input);
  return (inputs, outputs) => {
    const most = greatest(inputs, least);
    let sum = 0;
    for (let at = 0; at < inputs.length; at++) {
      outputs[at] = Math.exp(fround(fround((inputs[at] as number) - most) * beta));
      sum = fround(sum + (outputs[at] as number));
    }
    for (let at = 0; at < inputs.length; at++) outputs[at] = (outputs[at] as number) / sum;
  };
}

function int8Row(input: Tensor, output: Tensor, beta: number): Row {
  const one = 2 ** (31 - DIFFERENCE_BITS);
  const factor = Math.min(beta * input.scale * one, 2 ** 31 - 1);
  ensure(factor > 1, "unsound", "its beta or its input's scale is too small");
  const multiplier = multiplierOf(factor);
  const radius = Math.floor(((2 ** DIFFERENCE_BITS - 1) * one) / 2 ** multiplier.shift);
  const known: number[] = [];
  /** Takes how far a value lies below the greatest in its row. */
  const exponential = (below: number): number => {
    known[below] ??= below > radius ? 0 : exp(scaleBy(-below, multiplier));
    return known[below];
  };
  const [least] = rangeOf(input);
  const [min, max] = rangeOf(output);
  return (inputs, outputs) => {
    const most = greatest(inputs, least);
    let sum = 0;
    for (const value of inputs) sum += shiftRight(exponential(most - value), SUM_BITS);
    const headroom = Math.clz32(sum);
    const shift = SUM_BITS - headroom + 31 - 8 * ELEMENT_TYPES[output.type].bytes;
    if (sum >= 2 ** 31 || shift > 31) {
      throw new ModelError(
        "unsound",
        "SOFTMAX has too many classes that are about as likely as the best",
        "Give it an int16 or a float32 output, or fewer than 512 classes.",
      );
    }
    const reciprocal = reciprocalOfOnePlus(sum * 2 ** headroom - 2 ** 31);
    for (let at = 0; at < inputs.length; at++) {
      const share = multiply(reciprocal, exponential(most - (inputs[at] as number)));
      outputs[at] = Math.min(shiftRight(share, shift) + min, max);
    }
  };
}

function rowFor(input: Tensor, output: Tensor, beta: number): Row | undefined {
  if (input.type === "float32" && output.type === "float32") return floatRow(input, beta);
  const [steps = 0, zeroPoint] = OUTPUTS[`${input.type} ${output.type}`] ?? [];
  ensureTypes(steps > 0, input, output);
  const tolerance = output.type === "int16" ? 0.001 : 0;
  const isScaled =
    Math.abs(output.scale * steps - 1) <= tolerance && output.zeroPoint === zeroPoint;
  ensure(
    isScaled,
    "rejected",
    `its output needs the scale 1/${steps} and the zero point ${zeroPoint}`,
  );
  if (input.type === "int8") return int8Row(input, output, beta);
  ensure(input.zeroPoint === 0, "rejected", "its input's zero point is not 0");
  return undefined;
}

export const softmax: Operator = {
  optionsType: OPTIONS.softmax,
  optionsBytes: 4,
  stateBytes: 56,
  prepare(node, arena) {
    const [input, output] = operandsOf(node);
    const depth = input.shape.at(-1);
    ensure(depth, "rejected", "its input has no dimension");
    if (input.type === "int16")
      for (const bytes of [TABLE_BYTES, TABLE_BYTES]) arena.keepBuffer(bytes);
    lookAt(arena, input, output);
    const row = rowFor(input, output, node.options.beta ?? 0);
    ensureShape(output, input.shape);
    return {
      units: input.count / depth,
      stepsPerUnit: depth * STEPS_PER_ELEMENT,
      bind:
        row &&
        ((memory) => {
          const [inputs, outputs] = [memory(input), memory(output)];
          return (start, end) => {
            for (let at = start * depth; at < end * depth; at += depth) {
              row(inputs.subarray(at, at + depth), outputs.subarray(at, at + depth));
            }
          };
        }),
    };
  },
};
