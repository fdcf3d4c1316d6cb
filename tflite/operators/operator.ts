/** What each operator declares. */
import { type Arena, fullTensorBytes } from "../arena.ts";
import { ensure } from "../model-error.ts";
import type { Node } from "../read-model.ts";
import { describeTensor, type Elements, type Tensor } from "../tensor.ts";

/** Returns a tensor's elements, once it has its place in memory. */
export type Memory = (tensor: Tensor) => Elements;

/** Computes the units of an output from `start` up to `end`. */
export type Compute = (start: number, end: number) => void;

/** One operator of one model. Its output is made of units, which can be computed a few at a time. */
export interface Kernel {
  readonly units: number;
  /** The most work in one unit. A step is a multiplication and an addition, or work that takes as long. */
  readonly stepsPerUnit: number;
  /** Undefined for types that TensorFlow Lite Micro computes, and these kernels do not. */
  readonly bind: ((memory: Memory) => Compute) | undefined;
}

export interface Operator {
  /** The member of `BuiltinOptions` that it must have. */
  readonly optionsType?: number;
  /** The sizes of its two records in the arena: its options, and what `Prepare` works out. */
  readonly optionsBytes: number;
  readonly stateBytes: number;
  /** Checks the node, and takes what more it needs of the arena. Throws a `ModelError`. */
  prepare(node: Node, arena: Arena): Kernel;
}

/** The most dimensions that a kernel's `RuntimeShape` holds. */
const MAX_RANK = 6;

/** Returns the first input and the only output. */
export function operandsOf({ inputs, outputs }: Node, mostInputs = 1): [Tensor, Tensor] {
  const [input, output] = [inputs[0], outputs[0]];
  const isCounted = inputs.length <= mostInputs && outputs.length === 1;
  ensure(input && output && isCounted, "rejected", "it has the wrong number of inputs or outputs");
  ensure(!inputs.includes(output), "unsound", "it writes to its own input");
  for (const tensor of [input, output]) {
    const isUsable = tensor.shape.length <= MAX_RANK && tensor.count > 0;
    ensure(isUsable, "unsound", `it has the tensor ${describeTensor(tensor)}`);
  }
  return [input, output];
}

/** `Prepare` unpacks each tensor that it looks at into the arena, once for each look. */
export function lookAt(arena: Arena, ...tensors: (Tensor | undefined)[]): void {
  arena.borrow(tensors.reduce((sum, tensor) => sum + fullTensorBytes(tensor), 0));
}

export function ensureShape(output: Tensor, shape: readonly number[]): void {
  const [stated, due] = [output.shape.join(","), shape.join(",")];
  ensure(stated === due, "unsound", `its output has the shape [${stated}], and not [${due}]`);
}

export function ensureTypes(areTaken: boolean, ...tensors: Tensor[]): void {
  ensure(areTaken, "rejected", `it cannot take ${tensors.map(({ type }) => type).join(" with ")}`);
}
