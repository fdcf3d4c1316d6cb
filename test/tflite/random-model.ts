/** Small models that are drawn from a seed. */
import { Random } from "../../support/random.ts";
import { bytesOf, layer, SAME, tensor, writeModel } from "./write-model.ts";

const countOf = (shape) => shape.reduce((product, size) => product * size, 1);

class Draw {
  constructor(seed) {
    this.random = new Random(seed);
  }

  whole = (min, max) => min + this.random.below(max - min + 1);
  oneOf = (...items) => items[this.random.below(items.length)];
  scale = () => Math.fround(this.whole(64, 255) / 2 ** this.whole(10, 14) / 1.1);

  values(type, count) {
    const most = { int8: 127, uint8: 255, int16: 32_767, int32: 5000 }[type];
    const least = type === "uint8" ? 0 : -most - 1;
    const one = () => (most ? this.whole(least, most) : this.random.next() * 6 - 3);
    return Array.from({ length: count }, one);
  }

  activations(type, shape, scale = this.scale()) {
    if (type === "float32") return tensor(type, shape);
    return tensor(type, shape, {
      scale,
      zero: this.whole(-100, 100) + (type === "uint8" ? 128 : 0),
    });
  }

  /** The output's scale keeps most sums within its range. */
  weighted(name, input, shape, axis, outputShape, options) {
    const channels = shape[axis];
    const isFloat = input.type === "float32";
    const scales = Array.from({ length: this.oneOf(1, channels) }, this.scale);
    const data = this.values(input.type, countOf(shape));
    const weights = tensor(input.type, shape, { data, ...(!isFloat && { scale: scales, axis }) });
    const biasType = isFloat ? "float32" : "int32";
    const bias = tensor(biasType, [channels], {
      data: this.values(biasType, channels),
      scale: isFloat ? undefined : scales.map((scale) => scale * input.scale),
    });
    const spread = 150 * Math.sqrt(countOf(shape) / channels) * this.oneOf(1, 1, 1, 0.001);
    const scale = Math.fround(Math.min(input.scale * scales[0] * spread, 100));
    const biases = name === "DEPTHWISE_CONV_2D" ? [bias] : this.oneOf([bias], [bias], [], [null]);
    const output = this.activations(input.type, outputShape, scale);
    return layer(name, [input, weights, ...biases], output, {
      ...options,
      activation: this.whole(0, 3),
    });
  }

  /** Returns the options, the window's size, and the output's shape but for its channels. */
  window([batches, ...sizes], mostDilation) {
    const padding = this.whole(0, 1);
    const [y, x] = sizes.slice(0, 2).map((size) => {
      const [stride, dilation] = [this.whole(1, 3), this.whole(1, mostDilation)];
      const taps = this.whole(1, padding === SAME ? 4 : Math.min(4, Math.ceil(size / dilation)));
      const places = Math.ceil((padding === SAME ? size : size - (taps - 1) * dilation) / stride);
      return { stride, dilation, taps, places };
    });
    const strides = { strideX: x.stride, strideY: y.stride };
    const options = { padding, ...strides, dilationX: x.dilation, dilationY: y.dilation };
    return [options, [y.taps, x.taps], [batches, y.places, x.places]];
  }

  pool(name, input) {
    const [options, [height, width], shape] = this.window(input.shape, 1);
    const output = { ...input, shape: [...shape, input.shape[3]] };
    return layer(name, [input], output, {
      ...options,
      height,
      width,
      activation: this.whole(0, 3),
    });
  }
}

/** Each takes an image and gives one, so that they chain. */
const LAYERS = {
  CONV_2D(draw, input) {
    const [options, taps, shape] = draw.window(input.shape, 2);
    const groups = input.shape[3] % 2 === 0 ? draw.whole(1, 2) : 1;
    const channels = groups * draw.whole(1, 4);
    const weights = [channels, ...taps, input.shape[3] / groups];
    return draw.weighted("CONV_2D", input, weights, 0, [...shape, channels], options);
  },
  DEPTHWISE_CONV_2D(draw, input) {
    const [options, taps, shape] = draw.window(input.shape, 2);
    const multiplier = draw.whole(1, input.shape[3] > 8 ? 1 : 3);
    const channels = multiplier * input.shape[3];
    const [weights, output] = [
      [1, ...taps, channels],
      [...shape, channels],
    ];
    return draw.weighted("DEPTHWISE_CONV_2D", input, weights, 3, output, {
      ...options,
      multiplier,
    });
  },
  FULLY_CONNECTED(draw, input) {
    const [batches] = input.shape;
    const weights = [draw.whole(1, 9), countOf(input.shape) / batches];
    return draw.weighted("FULLY_CONNECTED", input, weights, 0, [batches, 1, 1, weights[0]]);
  },
  AVERAGE_POOL_2D: (draw, input) => draw.pool("AVERAGE_POOL_2D", input),
  MAX_POOL_2D: (draw, input) => draw.pool("MAX_POOL_2D", input),
  RESHAPE(_, input) {
    const [batches, height, width, depth] = input.shape;
    return layer("RESHAPE", [input], { ...input, shape: [batches, width, depth, height] });
  },
  SOFTMAX(draw, input) {
    const scaling = input.type === "int8" && { scale: 1 / 256, zero: -128 };
    const beta = draw.oneOf(1, 1, 0.25, 7);
    return layer("SOFTMAX", [input], tensor(input.type, input.shape, scaling), { beta });
  },
  QUANTIZE: (draw, input) => layer("QUANTIZE", [input], draw.activations("int8", input.shape)),
  DEQUANTIZE: (_, input) => layer("DEQUANTIZE", [input], tensor("float32", input.shape)),
};

export const OPERATOR_NAMES = Object.keys(LAYERS);

/** `names` are its operators, or else how many to draw. `input` returns the bytes of another random input. */
export function randomModel(seed, type, names) {
  const draw = new Draw(seed);
  const shape = [draw.whole(1, 2), draw.whole(1, 9), draw.whole(1, 9), draw.whole(1, 6)];
  let last = draw.activations(type, shape);
  const layers = (Array.isArray(names) ? names : Array(names).fill()).map((name) => {
    const fitting = OPERATOR_NAMES.filter((each) => each !== "DEQUANTIZE" || last.type === "int8");
    const next = LAYERS[name ?? draw.oneOf(...fitting)](draw, last);
    last = next.output;
    return next;
  });
  return {
    layers,
    file: writeModel(layers),
    input: () => bytesOf(type, draw.values(type, countOf(shape))),
  };
}
