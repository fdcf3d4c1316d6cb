import { describe, expect, test } from "vitest";
import { concatBytes } from "../../support/bytes.ts";
import { quickChecksum } from "../../support/checksum.ts";
import { multiplierOf, multiply } from "../../tflite/fixed-point.ts";
import { randomModel } from "./random-model.ts";
import { computed, floats, int8s, loaded } from "./support.ts";
import { layer, RELU, RELU6, SAME, tensor, VALID } from "./write-model.ts";

const ONE_TO_NINE = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const image = floats([1, 3, 3, 1]);

describe("sums that can be done on paper", () => {
  test.each([
    ["no padding", { padding: VALID }, 2, [12, 16, 24, 28]],
    ["padding, which goes after", { padding: SAME }, 3, [12, 16, 9, 24, 28, 15, 15, 17, 9]],
    ["a stride", { padding: SAME, strideX: 2, strideY: 2 }, 2, [12, 9, 15, 9]],
    ["a dilation", { padding: VALID, dilationX: 2, dilationY: 2 }, 1, [20]],
    ["an activation", { padding: VALID, activation: RELU6 }, 2, [6, 6, 6, 6]],
  ])("CONV_2D with %s", (_, options, side, expected) => {
    const inputs = [image, floats([1, 2, 2, 1], [1, 1, 1, 1])];
    const conv = layer("CONV_2D", inputs, floats([1, side, side, 1]), options);
    expect(computed([conv], ONE_TO_NINE)).toEqual(expected);
  });

  test("DEPTHWISE_CONV_2D keeps the channels apart", () => {
    const inputs = [
      floats([1, 1, 1, 2]),
      floats([1, 1, 1, 4], [1, 2, 3, 4]),
      floats([4], [0, 0, 0, 0.5]),
    ];
    const conv = layer("DEPTHWISE_CONV_2D", inputs, floats([1, 1, 1, 4]), { multiplier: 2 });
    expect(computed([conv], [10, 100])).toEqual([10, 20, 300, 400.5]);
  });

  test("FULLY_CONNECTED of int8 takes off the zero point, scales each channel, and saturates", () => {
    const weights = int8s([4, 2], [1, 0.5, 1, 100], 0, [1, 1, 1, 1, -1, -1, 1, 1]);
    const options = { activation: RELU };
    const dense = layer(
      "FULLY_CONNECTED",
      [int8s([1, 2], 1, 10), weights],
      int8s([1, 4], 1, -5),
      options,
    );
    expect(computed([dense], [13, 15])).toEqual([3, -1, -5, 127]);
  });

  test("a sum is rounded twice, so a quarter of 5 is 2", () => {
    const dense = layer(
      "FULLY_CONNECTED",
      [int8s([2, 1]), int8s([1, 1], 1, 0, [1])],
      int8s([2, 1], 4),
    );
    expect(computed([dense], [5, -5])).toEqual([2, -1]);
  });

  test("a pool counts only what lies in the image, and rounds a half away from zero", () => {
    const pool = (name) => [
      layer(name, [int8s([1, 1, 3, 1])], int8s([1, 1, 3, 1]), { width: 2, height: 1 }),
    ];
    expect(computed(pool("AVERAGE_POOL_2D"), [-4, 1, 2])).toEqual([-2, 2, 2]);
    expect(computed(pool("MAX_POOL_2D"), [-4, -9, -7])).toEqual([-4, -7, -7]);
  });

  test("SOFTMAX of int8 is within a step of the real one, row by row", () => {
    const values = [10, 20, 30, -128, 0, 0, 0, 0];
    const real = computed(
      [layer("SOFTMAX", [floats([2, 4])], floats([2, 4]), { beta: 0.1 })],
      values,
    );
    const stored = computed(
      [layer("SOFTMAX", [int8s([2, 4], 0.1)], int8s([2, 4], 1 / 256, -128))],
      values,
    );
    expect(real.map((each) => each.toFixed(3)).join()).toBe(
      "0.090,0.245,0.665,0.000,0.250,0.250,0.250,0.250",
    );
    expect(stored).toEqual(real.map((each) => Math.round(each * 256) - 128));
  });

  test("QUANTIZE rounds and saturates, and DEQUANTIZE undoes it", () => {
    const quantize = layer("QUANTIZE", [floats([5])], int8s([5], 0.5, 1));
    const dequantize = layer("DEQUANTIZE", [quantize.output], floats([5]));
    const values = [0.25, -0.25, 1.1, 1e30, Number.NaN];
    expect(computed([quantize], values)).toEqual([2, 0, 3, 127, 1]);
    expect(computed([quantize, dequantize], values)).toEqual([0.5, -0.5, 1, 63, 0]);
    const unsigned = tensor("uint8", [2], { scale: 1, zero: 128 });
    expect(computed([layer("QUANTIZE", [unsigned], int8s([2]))], [0, 255])).toEqual([-128, 127]);
  });
});

test("a product keeps all its 62 bits, and a multiplier rounds up into the next power of two", () => {
  const edges = [2 ** 31 - 1, -(2 ** 31) + 1, 2 ** 30, -(2 ** 30), 1_518_500_249, -65_537, 3, -1];
  for (const a of edges) {
    for (const b of edges) {
      expect(multiply(a, b) + 0).toBe(Number((BigInt(a) * BigInt(b) + 2n ** 30n) >> 31n));
    }
  }
  expect(multiplierOf(1 - 2 ** -40)).toEqual({ significand: 2 ** 30, shift: 1 });
  expect(multiplierOf(2 ** -33)).toEqual({ significand: 0, shift: 0 });
});

/** For 40 random models: a checksum of their outputs, the arena that they need, and what they keep of it. */
function summaryOf(type, names, stepsAtATime) {
  const summary = { needed: 0, used: 0 };
  const outputs = Array.from({ length: 40 }, (_, index) => {
    const { file, input } = randomModel(index + 1, type, names);
    const model = loaded(file);
    model.input.bytes.set(input());
    [...model.run(stepsAtATime)];
    summary.needed += model.arena.needed;
    summary.used += model.arena.used;
    return model.output.bytes;
  });
  return `${quickChecksum(concatBytes(outputs))} ${summary.needed} ${summary.used}`;
}

// For each of these models TensorFlow Lite Micro gave the same bytes, and kept as much of the arena.
test.each([
  ["int8", ["CONV_2D"], "8ab041e6 35064 26016"],
  ["float32", ["CONV_2D"], "816feb16 47040 45328"],
  ["int8", ["DEPTHWISE_CONV_2D"], "5f261bf1 40240 30416"],
  ["float32", ["DEPTHWISE_CONV_2D"], "53d92944 62624 61152"],
  ["int8", ["FULLY_CONNECTED"], "3ee53f9f 27180 23712"],
  ["float32", ["FULLY_CONNECTED"], "bb0bbca5 39424 38480"],
  ["int8", ["AVERAGE_POOL_2D"], "81da65db 25920 24544"],
  ["float32", ["AVERAGE_POOL_2D"], "1755ba96 47128 46528"],
  ["int8", ["MAX_POOL_2D"], "b053f78a 25920 24544"],
  ["float32", ["MAX_POOL_2D"], "a91c2951 47128 46528"],
  ["int8", ["RESHAPE"], "e6214b54 26744 25792"],
  ["int8", ["SOFTMAX"], "650a0233 28024 27072"],
  ["int8", ["QUANTIZE"], "cd8a21e3 26744 25792"],
  ["float32", ["QUANTIZE"], "f15b3356 41740 41232"],
  ["int8", ["DEQUANTIZE"], "d69d03ed 41608 41072"],
  ["int8", 6, "86617ca4 65656 52656"],
])(
  "random models of %s with %j give what they gave, in pieces of any size",
  (type, names, summary) => {
    expect([summaryOf(type, names, 7), summaryOf(type, names, 1e6)]).toEqual([summary, summary]);
  },
);
