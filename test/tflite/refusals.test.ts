import { expect, test } from "vitest";
import { ARENA_BYTES, copier, floats, int8s, loaded, maxima, SUMS } from "./support.ts";
import { layer, tensor, writeModel } from "./write-model.ts";

function refusalOf(file) {
  try {
    loaded(file);
    return "loads";
  } catch (error) {
    return `${error.fault}: ${error.message}`;
  }
}

const one = (name, inputs, output, options, changes) =>
  writeModel([layer(name, inputs, output, options)], changes);
const dense = (...inputs) => one("FULLY_CONNECTED", inputs, { ...inputs[0], shape: [1, 1] });
const copy = (changes) => one("RESHAPE", [floats([4])], floats([4]), {}, changes);
const same = floats([4]);

test.each(
  [
    [
      new TextEncoder().encode("<html>Not found</html>"),
      "malformed: it is not a TensorFlow Lite file",
    ],
    [SUMS.subarray(0, 7), "malformed: it is not a TensorFlow Lite file"],
    [SUMS.subarray(0, SUMS.length - 8), "malformed: it is cut short or damaged"],
    [copy({ version: 2 }), "malformed: its schema is version 2, and not 3"],
    [copy({ inputs: [floats([1], [0])] }), "malformed: it would write to a constant"],
    [copy({ outputs: [] }), "malformed: it has no input, or no output"],
    [copy({ graphs: 10_000 }), "malformed: it has over 10000 tables"],
    [dense(floats([1, 9]), floats([1, 9], [1])), "malformed: tensor 1 is larger than its buffer"],
    [
      writeModel([layer("ADD", [same], same), layer("GELU", [same], same)]),
      "rejected: it uses ADD and GELU, for which there is no kernel",
    ],
    [
      copy({ unused: [tensor("string", [1])] }),
      "rejected: tensor 2 has an element type that cannot be used",
    ],
    [copy({ plan: [0] }), "rejected: its plan of memory is for another number of tensors"],
    [
      dense(floats([1, 1]), int8s([1, 1], 1, 0, [1])),
      "rejected: at operator 0, FULLY_CONNECTED, it cannot make float32 of float32 with int8 weights",
    ],
    [
      dense(int8s([1, 1]), int8s([1, 1], 1, 0, [1]), tensor("int32", [1], { data: [0], scale: 2 })),
      "rejected: at operator 0, FULLY_CONNECTED, its bias has the wrong scale",
    ],
    [
      one("SOFTMAX", [int8s([4])], int8s([4])),
      "its output needs the scale 1/256 and the zero point -128",
    ],
    [
      one("RESHAPE", [floats([4])], floats([5])),
      "rejected: at operator 0, RESHAPE, its new shape does not fit",
    ],
    [
      dense(floats([1, 1]), floats([1, 2], [1, 1])),
      "unsound: at operator 0, FULLY_CONNECTED, its weights do not match",
    ],
    [
      one("QUANTIZE", [floats([4])], int8s([4], 0)),
      "unsound: at operator 0, QUANTIZE, its int8 has the scale 0",
    ],
    [one("DEQUANTIZE", [int8s([4])], floats([2])), "its output has the shape [2], and not [4]"],
    [
      one("MAX_POOL_2D", [floats([1, 1, 1, 1])], floats([1, 1, 1, 1])),
      "unsound: at operator 0, MAX_POOL_2D, its window",
    ],
    [
      one("SOFTMAX", [floats([4])], floats([4]), null),
      "unsound: at operator 0, SOFTMAX, it lacks its options",
    ],
    [one("RESHAPE", [same], same), "unsound: at operator 0, RESHAPE, it writes to its own input"],
    [copy({ inputs: [floats([4])] }), "unsound: it reads a tensor that nothing has written"],
    [
      copy({ plan: [2, -1] }),
      "unsound: its plan of memory is cut short, or has an offset that is not aligned",
    ],
    [
      copy({ unused: [floats([2 ** 20, 2 ** 20])] }),
      "unsound: tensor 2 has the shape [1048576,1048576]",
    ],
  ].map((row) => row.reverse()),
)("%s", (reason, file) => {
  expect(refusalOf(file)).toContain(reason);
});

test("the arena holds TensorFlow Lite Micro's records as well as the tensors", () => {
  expect(loaded(copier(65_344)).arena).toEqual({ needed: 131_052, used: 131_052 });
  expect(refusalOf(copier(65_345))).toBe(
    "rejected: it needs an arena of 131084 bytes, and there are 131072",
  );
});

test("a model of many tensors is refused for what planning them takes, although a run would fit", () => {
  const unused = (count) => Array.from({ length: count }, () => int8s([1]));
  expect(loaded(copy({ unused: unused(1700) })).arena.used).toBeLessThan(ARENA_BYTES / 2);
  expect(refusalOf(copy({ unused: unused(1730) }))).toContain("needs an arena of over 131072");
});

test("tensors share the arena unless they are in use together, or the model has its own plan", () => {
  const tensors = Array.from({ length: 6 }, () => int8s([16_000]));
  const layers = tensors
    .slice(1)
    .map((output, index) => layer("RESHAPE", [tensors[index]], output));
  const thousands = (changes) =>
    Math.floor(loaded(writeModel(layers, changes)).arena.needed / 1000);
  expect(thousands()).toBe(32);
  expect(thousands({ outputs: [tensors[5], tensors[1]] })).toBe(48);
  expect(thousands({ plan: [-1, -1, -1, -1, -1, 80_000] })).toBe(96);
});

test("a piece has the steps asked for, and at most one unit more", () => {
  const model = loaded(maxima(40, 10));
  const pieces = [...model.run(1050)];
  expect([model.steps, pieces.reduce((sum, steps) => sum + steps)]).toEqual([96_100, 96_100]);
  expect(Math.max(...pieces)).toBe(1100);
});
