/** The operators that change a tensor's type or shape, and keep its meaning. */
import { bytesOfView } from "../../support/bytes.ts";
import { clamp } from "../../support/clamp.ts";
import { round, scaleBy } from "../fixed-point.ts";
import { ensure } from "../model-error.ts";
import { type ElementType, rangeOf, type Tensor } from "../tensor.ts";
import {
  ensureShape,
  ensureTypes,
  type Kernel,
  lookAt,
  type Operator,
  operandsOf,
} from "./operator.ts";
import { checkedMultiplier, ensureQuantized } from "./scaling.ts";

/** What `QUANTIZE` can make of each type. */
const QUANTIZED: Partial<Record<ElementType, readonly ElementType[]>> = {
  float32: ["int8", "int16"],
  int32: ["int8", "int16"],
  int16: ["int8", "int16", "int32"],
  int8: ["int8", "uint8", "int16", "int32"],
  uint8: ["int8"],
};

const DEQUANTIZED: readonly ElementType[] = ["int8", "uint8", "int16"];
const MAX_NEW_RANK = 8;
const BYTES_PER_STEP = 16;

function eachElement(input: Tensor, output: Tensor, convert: (value: number) => number): Kernel {
  ensureShape(output, input.shape);
  return {
    units: input.count,
    stepsPerUnit: 1,
    bind(memory) {
      const [inputs, outputs] = [memory(input), memory(output)];
      return (start, end) => {
        for (let at = start; at < end; at++) outputs[at] = convert(inputs[at] as number);
      };
    },
  };
}

export const quantize: Operator = {
  optionsBytes: 0,
  stateBytes: 32,
  prepare(node, arena) {
    const [input, output] = operandsOf(node);
    lookAt(arena, input, output);
    ensure(output.quantization?.scales.length === 1, "rejected", "its output needs one scale");
    const types = `it cannot make ${output.type} of ${input.type}`;
    ensure(input.type in QUANTIZED && output.type !== "float32", "rejected", types);
    // Any other pair loads, and then fails each run.
    ensure(QUANTIZED[input.type]?.includes(output.type), "unsound", types);
    ensureQuantized(output);
    const { scale, zeroPoint } = output;
    const [min, max] = rangeOf(output);
    if (input.type === "float32") {
      // C leaves the conversion of NaN open. It gives 0 on Arm.
      return eachElement(input, output, (value) =>
        clamp((round(Math.fround(value / scale)) || 0) + zeroPoint, min, max),
      );
    }
    ensureQuantized(input);
    const multiplier = checkedMultiplier(input.scale / scale);
    return eachElement(input, output, (value) =>
      clamp((scaleBy(value - input.zeroPoint, multiplier) + zeroPoint) | 0, min, max),
    );
  },
};

export const dequantize: Operator = {
  optionsBytes: 0,
  stateBytes: 32,
  prepare(node, arena) {
    const [input, output] = operandsOf(node);
    lookAt(arena, input, output);
    ensureTypes(DEQUANTIZED.includes(input.type) && output.type === "float32", input, output);
    ensureQuantized(input);
    return eachElement(input, output, (value) => input.scale * (value - input.zeroPoint));
  },
};

/** The new shape is the output's own. The second input and the options only repeat it. */
export const reshape: Operator = {
  optionsBytes: 36,
  stateBytes: 0,
  prepare(node, arena) {
    const [input, output] = operandsOf(node, 2);
    lookAt(arena, input, output);
    ensureTypes(input.type === output.type, input, output);
    const isShaped =
      input.count === output.count && (node.options.newShape?.length ?? 0) <= MAX_NEW_RANK;
    ensure(isShaped, "rejected", "its new shape does not fit its input");
    return {
      units: 1,
      stepsPerUnit: Math.ceil(input.byteLength / BYTES_PER_STEP),
      bind: (memory) => () => bytesOfView(memory(output)).set(bytesOfView(memory(input))),
    };
  },
};
