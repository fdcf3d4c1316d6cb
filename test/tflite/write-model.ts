/** Writes `.tflite` files. It states the schema's numbers again, so that it is a check on the reader's. */
import { Builder } from "flatbuffers";

const TYPES = {
  float32: [0, Float32Array],
  int32: [2, Int32Array],
  uint8: [3, Uint8Array],
  string: [5, Uint8Array],
  int16: [7, Int16Array],
  int8: [9, Int8Array],
};

const WINDOW = { padding: "Int8", strideX: "Int32", strideY: "Int32" };
const DILATION = { dilationX: "Int32", dilationY: "Int32" };
const POOL = { ...WINDOW, width: "Int32", height: "Int32", activation: "Int8" };

/** Each operator's code, its member of the union of options, and that member's fields. */
const OPERATORS = {
  ADD: [0],
  AVERAGE_POOL_2D: [1, 5, POOL],
  CONV_2D: [3, 1, { ...WINDOW, activation: "Int8", ...DILATION }],
  DEPTHWISE_CONV_2D: [4, 2, { ...WINDOW, multiplier: "Int32", activation: "Int8", ...DILATION }],
  DEQUANTIZE: [6],
  FULLY_CONNECTED: [9, 8, { activation: "Int8" }],
  MAX_POOL_2D: [17, 5, POOL],
  RESHAPE: [22],
  SOFTMAX: [25, 9, { beta: "Float32" }],
  QUANTIZE: [114],
  GELU: [150],
};

const DEFAULTS = { strideX: 1, strideY: 1, multiplier: 1, beta: 1 };

export const [SAME, VALID] = [0, 1];
export const [RELU, RELU_N1_TO_1, RELU6] = [1, 2, 3];

/** `more` may have `data`, `scale`, `zero`, `axis` and `isVariable`. */
export const tensor = (type, shape, more = {}) => ({ type, shape, ...more });

export const layer = (name, inputs, output, options = {}) => ({ name, inputs, output, options });

export const bytesOf = (type, values) => new Uint8Array(TYPES[type][1].from(values).buffer);

/** By default the model's input is the first layer's, and its output the last one's. `plan` has each tensor's offset. */
export function writeModel(layers, changes = {}) {
  const { inputs = [layers[0].inputs[0]], outputs = [layers.at(-1).output] } = changes;
  const { version = 3, unused = [], plan, graphs = 1 } = changes;
  const builder = new Builder();
  const table = (fields) => {
    builder.startObject(fields.length);
    for (const [slot, [kind, value] = []] of fields.entries()) {
      if (value !== undefined) builder[`addField${kind}`](slot, value, null);
    }
    return builder.endObject();
  };
  const vector = (kind, items, bytes = 4) => {
    builder.startVector(bytes, items.length, bytes);
    for (const item of [...items].reverse()) builder[`add${kind}`](item);
    return ["Offset", builder.endVector()];
  };
  const buffers = [table([])];
  const bufferOf = (bytes) =>
    buffers.push(table([["Offset", builder.createByteVector(bytes)]])) - 1;
  const quantizationOf = ({ scale, zero = 0, axis }) => {
    const scales = [scale].flat();
    const zeros = vector("Int64", Array(scales.length).fill(BigInt(zero)), 8);
    return table([[], [], vector("Float32", scales), zeros, [], [], ["Int32", axis]]);
  };
  const named = layers.flatMap((each) => [...each.inputs, each.output]);
  const tensors = [...new Set([...inputs, ...named, ...outputs, ...unused])].filter(Boolean);
  const indexes = new Map(tensors.map((each, index) => [each, index]));
  const indexesOf = (list) =>
    vector(
      "Int32",
      list.map((each) => indexes.get(each) ?? -1),
    );
  const storedTensors = tensors.map((each) =>
    table([
      vector("Int32", each.shape),
      ["Int8", TYPES[each.type][0]],
      ["Int32", each.data && bufferOf(bytesOf(each.type, each.data))],
      [],
      ["Offset", each.scale === undefined ? undefined : quantizationOf(each)],
      ["Int8", each.isVariable ? 1 : undefined],
    ]),
  );
  const names = [...new Set(layers.map(({ name }) => name))];
  const operators = layers.map(({ name, inputs, output, options }) => {
    const [, member, layout = {}] = OPERATORS[name];
    const values = { ...DEFAULTS, ...options };
    const fields = Object.entries(layout).map(([key, kind]) => [kind, values[key]]);
    const stored =
      member && options
        ? [
            ["Int8", member],
            ["Offset", table(fields)],
          ]
        : [];
    return table([
      ["Int32", names.indexOf(name)],
      indexesOf(inputs),
      indexesOf([output]),
      ...stored,
    ]);
  });
  const graph = table([
    vector("Offset", storedTensors),
    indexesOf(inputs),
    indexesOf(outputs),
    vector("Offset", operators),
  ]);
  const codes = names
    .map((name) => OPERATORS[name][0])
    .map((code) => table([["Int8", Math.min(code, 127)], [], [], ["Int32", code]]));
  const metadata = plan && [
    table([
      ["Offset", builder.createString("OfflineMemoryAllocation")],
      ["Int32", bufferOf(bytesOf("int32", [0, 0, plan.length, ...plan]))],
    ]),
  ];
  const root = table([
    ["Int32", version],
    vector("Offset", codes),
    vector("Offset", Array(graphs).fill(graph)),
    [],
    vector("Offset", buffers),
    [],
    metadata ? vector("Offset", metadata) : [],
  ]);
  builder.finish(root, "TFL3");
  return builder.asUint8Array().slice();
}
