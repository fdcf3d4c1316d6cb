/** From a `.tflite` file to graphs whose every index has been checked. */
import { decodeUtf8, encodeUtf8, equalBytes } from "../support/bytes.ts";
import { printable } from "../support/text.ts";
import { readRoot } from "./flatbuffer.ts";
import { ensure, ModelError } from "./model-error.ts";
import { operatorName } from "./operator-names.ts";
import {
  FILE_IDENTIFIER,
  modelFile,
  type Options,
  SCHEMA_VERSION,
  type StoredGraph,
  type StoredModel,
  type StoredOperator,
  type StoredTensor,
} from "./schema.ts";
import { ELEMENT_TYPES, type ElementType, type Tensor } from "./tensor.ts";

export interface Node {
  /** The operator's name, such as `CONV_2D`. */
  readonly name: string;
  /** An optional input that is left out is undefined. */
  readonly inputs: readonly (Tensor | undefined)[];
  readonly outputs: readonly (Tensor | undefined)[];
  readonly optionsType: number;
  readonly options: Options;
  /** It has custom options or intermediate tensors, which no built-in kernel here takes. */
  readonly hasExtras: boolean;
}

export interface Graph {
  readonly tensors: readonly Tensor[];
  readonly inputs: readonly (Tensor | undefined)[];
  readonly outputs: readonly (Tensor | undefined)[];
  readonly nodes: readonly Node[];
}

export interface ModelGraphs {
  /** Only the first is run. */
  readonly graphs: readonly Graph[];
  /** The metadata `OfflineMemoryAllocation`: a version, a graph, a count, then each tensor's offset or -1. */
  readonly offlinePlan: Int32Array | undefined;
}

/** Tables can share a list, so each list that is copied has a limit. Converters stay far below these. */
const MAX_RANK = 16;
const MAX_OPERANDS = 64;
const MAX_NAME_BYTES = 64;
const OFFLINE_PLAN = encodeUtf8("OfflineMemoryAllocation");

const TYPES_BY_CODE = new Map<number, ElementType>(
  Object.entries(ELEMENT_TYPES).map(([type, { code }]) => [code, type as ElementType]),
);

/** Yields once the file is verified. Throws a `ModelError`. */
export function* readModel(file: Uint8Array): Generator<void, ModelGraphs> {
  const stored = readRoot(file, FILE_IDENTIFIER, modelFile);
  yield;
  ensure(stored, "malformed", "it is not a TensorFlow Lite file");
  const { version, graphs, buffers } = stored;
  ensure(version === SCHEMA_VERSION, "malformed", `its schema is version ${version}, and not 3`);
  ensure(graphs?.length && buffers, "malformed", "it has no graph, or no buffers");
  return { graphs: graphs.map((each) => graphOf(each, stored)), offlinePlan: planOf(stored) };
}

function graphOf(graph: StoredGraph, model: StoredModel): Graph {
  ensure(graph.tensors, "malformed", "a graph has no tensors");
  const tensors = graph.tensors.map((each, index) => tensorOf(each, `tensor ${index}`, model));
  return {
    tensors,
    inputs: writableAt(graph.inputs, tensors),
    outputs: writableAt(graph.outputs, tensors),
    nodes: (graph.operators ?? []).map((each) => nodeOf(each, tensors, model)),
  };
}

function tensorOf(stored: StoredTensor, which: string, { buffers }: StoredModel): Tensor {
  const buffer = buffers?.[stored.buffer];
  ensure(buffer?.offset === 0, "malformed", `${which} has no buffer in the file`);
  const data = buffer.data?.length ? buffer.data : undefined;
  const type = TYPES_BY_CODE.get(stored.type);
  if (!type) {
    throw new ModelError(
      data ? "malformed" : "rejected",
      `${which} has an element type that cannot be used (${stored.type})`,
      "Convert the model with int8 or float32 tensors.",
    );
  }
  ensure((stored.shape?.length ?? 0) <= MAX_RANK, "unsound", `${which} has too many dimensions`);
  const shape = [...(stored.shape ?? [])];
  const count = shape.reduce((product, size) => product * size, 1);
  const byteLength = count * ELEMENT_TYPES[type].bytes;
  const isSized = shape.every((size) => size >= 0) && byteLength < 2 ** 31;
  ensure(isSized, data ? "malformed" : "unsound", `${which} has the shape [${shape.join(",")}]`);
  ensure(!data || data.length >= byteLength, "malformed", `${which} is larger than its buffer`);
  ensure(!data || !stored.isVariable, "unsound", `${which} is both a constant and a variable`);
  const { scales, zeroPoints, axis = 0 } = stored.quantization ?? {};
  const quantization = scales?.length && zeroPoints?.length ? { scales, axis } : undefined;
  return {
    type,
    shape,
    count,
    byteLength,
    scale: quantization?.scales[0] ?? 0,
    zeroPoint: (quantization && zeroPoints?.[0]) ?? 0,
    quantization,
    constant: data?.subarray(0, byteLength),
    isVariable: stored.isVariable !== 0,
  };
}

function tensorsAt(
  indexes: Int32Array | undefined,
  tensors: readonly Tensor[],
): (Tensor | undefined)[] {
  ensure((indexes?.length ?? 0) <= MAX_OPERANDS, "unsound", "it has too long a list of tensors");
  return [...(indexes ?? [])].map((index) => {
    ensure(index < tensors.length, "malformed", "it names a tensor that it does not have");
    return tensors[index];
  });
}

function writableAt(
  indexes: Int32Array | undefined,
  tensors: readonly Tensor[],
): (Tensor | undefined)[] {
  const named = tensorsAt(indexes, tensors);
  ensure(!named.some((each) => each?.constant), "malformed", "it would write to a constant");
  return named;
}

function nodeOf(stored: StoredOperator, tensors: readonly Tensor[], { codes }: StoredModel): Node {
  const outputs = writableAt(stored.outputs, tensors);
  const entry = codes?.[stored.codeIndex];
  ensure(entry, "rejected", "an operator has no code");
  // A code above 127 is only in the newer field, and old files have only the older one.
  const name = operatorName(Math.max(entry.oldCode, entry.code));
  const customName = name === "CUSTOM" && entry.customName?.subarray(0, MAX_NAME_BYTES);
  return {
    name: customName ? `CUSTOM '${printable(decodeUtf8(customName))}'` : name,
    inputs: tensorsAt(stored.inputs, tensors),
    outputs,
    optionsType: stored.optionsType,
    options: stored.options ?? {},
    hasExtras: stored.customOptions !== undefined || Boolean(stored.intermediates?.length),
  };
}

function planOf({ metadata, buffers }: StoredModel): Int32Array | undefined {
  const entry = metadata?.findLast(({ name }) => name && equalBytes(name, OFFLINE_PLAN));
  if (!entry) return undefined;
  const data = buffers?.[entry.index]?.data;
  ensure(data, "unsound", "its plan of memory is empty");
  return new Int32Array(data.buffer, data.byteOffset, data.length >> 2);
}
