/** The layout of a `.tflite` file, from TensorFlow Lite's `schema.fbs`. */
import {
  anyTable,
  bytes,
  float32,
  float32s,
  int8,
  int32,
  int32s,
  int64s,
  retired,
  string,
  table,
  tables,
  uint32,
  uint64,
  union,
  type ValueOf,
} from "./flatbuffer.ts";

export const FILE_IDENTIFIER = "TFL3";
export const SCHEMA_VERSION = 3;

/** The numbers of the members of the union `BuiltinOptions`. */
export const OPTIONS = {
  conv: 1,
  depthwiseConv: 2,
  pool: 5,
  fullyConnected: 8,
  softmax: 9,
  reshape: 17,
} as const;

const strides = { padding: int8(), strideX: int32(), strideY: int32() };
const dilations = { dilationX: int32(1), dilationY: int32(1) };

const conv = table({ ...strides, activation: int8(), ...dilations, biasType: int8() });
const depthwiseConv = table({
  ...strides,
  depthMultiplier: int32(),
  activation: int8(),
  ...dilations,
});
const pool = table({ ...strides, width: int32(), height: int32(), activation: int8() });
const fullyConnected = table({
  activation: int8(),
  weightsFormat: int8(),
  keepsDimensions: int8(),
  hasAsymmetricInputs: int8(),
  biasType: int8(),
});
const softmax = table({ beta: float32() });
const reshape = table({ newShape: int32s });

export type Options = Partial<
  ValueOf<typeof conv> &
    ValueOf<typeof depthwiseConv> &
    ValueOf<typeof pool> &
    ValueOf<typeof fullyConnected> &
    ValueOf<typeof softmax> &
    ValueOf<typeof reshape>
>;

const operator = table({
  codeIndex: uint32(),
  inputs: int32s,
  outputs: int32s,
  optionsType: int8(),
  options: union<Options>({
    [OPTIONS.conv]: conv,
    [OPTIONS.depthwiseConv]: depthwiseConv,
    [OPTIONS.pool]: pool,
    [OPTIONS.fullyConnected]: fullyConnected,
    [OPTIONS.softmax]: softmax,
    [OPTIONS.reshape]: reshape,
  }),
  customOptions: bytes,
  customOptionsFormat: int8(),
  mutatingInputs: bytes,
  intermediates: int32s,
  largeOptionsOffset: uint64(),
  largeOptionsSize: uint64(),
  secondOptionsType: int8(),
  secondOptions: anyTable,
  debugMetadata: int32(),
});

const tensor = table({
  shape: int32s,
  type: int8(),
  buffer: uint32(),
  name: string,
  quantization: table({
    min: float32s,
    max: float32s,
    scales: float32s,
    zeroPoints: int64s,
    detailsType: int8(),
    details: anyTable,
    axis: int32(),
  }),
  isVariable: int8(),
  sparsity: anyTable,
  shapeSignature: int32s,
  hasRank: int8(),
  variants: tables(anyTable),
  externalBuffer: uint32(),
});

const graph = table({
  tensors: tables(tensor),
  inputs: int32s,
  outputs: int32s,
  operators: tables(operator),
  name: string,
  debugMetadata: int32(),
});

const namedIndexes = tables(table({ name: string, index: uint32() }));

export const modelFile = table({
  version: uint32(),
  codes: tables(table({ oldCode: int8(), customName: string, version: int32(), code: int32() })),
  graphs: tables(graph),
  description: string,
  buffers: tables(table({ data: bytes, offset: uint64(), size: uint64() })),
  metadataBuffers: int32s,
  metadata: namedIndexes,
  signatures: tables(
    table({
      inputs: namedIndexes,
      outputs: namedIndexes,
      key: string,
      tag: retired,
      graph: uint32(),
    }),
  ),
  externalGroups: tables(anyTable),
  externalBuffers: tables(anyTable),
});

export type StoredModel = ValueOf<typeof modelFile>;
export type StoredGraph = ValueOf<typeof graph>;
export type StoredTensor = ValueOf<typeof tensor>;
export type StoredOperator = ValueOf<typeof operator>;
