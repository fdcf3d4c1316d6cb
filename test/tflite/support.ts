import { loadModel } from "../../tflite/interpreter.ts";
import { layer, tensor, VALID, writeModel } from "./write-model.ts";

export const ARENA_BYTES = 128 * 1024;

export function loaded(file) {
  const pieces = loadModel(file, ARENA_BYTES);
  for (;;) {
    const { done, value } = pieces.next();
    if (done) return value;
  }
}

/** Runs a model of these layers on these values. */
export function computed(layers, values, stepsAtATime = 1000) {
  const model = loaded(writeModel(layers));
  model.input.elements.set(values);
  [...model.run(stepsAtATime)];
  return [...model.output.elements];
}

export const floats = (shape, data) => tensor("float32", shape, { data });
export const int8s = (shape, scale = 1, zero = 0, data = undefined) =>
  tensor("int8", shape, { scale, zero, data });

/** Takes two floats, and gives their sum, their difference and 10. */
export const SUMS = writeModel([
  layer(
    "FULLY_CONNECTED",
    [floats([1, 2]), floats([3, 2], [1, 1, 1, -1, 0, 0]), floats([3], [0, 0, 10])],
    floats([1, 3]),
  ),
]);

/** Copies that many bytes, and so needs twice as many of the arena. */
export const copier = (bytes) =>
  writeModel([layer("RESHAPE", [int8s([bytes])], int8s([1, bytes]))]);

/** Takes a square of bytes, and gives the greatest in each window. */
export function maxima(side, window) {
  const rest = side - window + 1;
  const options = { padding: VALID, width: window, height: window };
  return writeModel([
    layer("MAX_POOL_2D", [int8s([1, side, side, 1])], int8s([1, rest, rest, 1]), options),
  ]);
}
