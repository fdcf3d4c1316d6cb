import { scoped } from "../support/scoped.ts";
import { Arena } from "./arena.ts";
import { ensure } from "./model-error.ts";
import type { Compute, Kernel } from "./operators/operator.ts";
import { type Prepared, prepare } from "./prepare.ts";
import { type Graph, readModel } from "./read-model.ts";
import {
  describeTensor,
  type Elements,
  elementsOf,
  type Range,
  rangeOf,
  type Tensor,
} from "./tensor.ts";

/** A model's first input, or its first output. */
export interface Port {
  /** Its type and shape, such as `int8[1,4]`. */
  readonly description: string;
  readonly isFloat: boolean;
  readonly range: Range;
  /** Two views of its place in the arena. */
  readonly bytes: Uint8Array;
  readonly elements: Elements;
}

/** A loaded model, which computes what TensorFlow Lite Micro's reference kernels do. */
export class Interpreter {
  readonly input: Port;
  readonly output: Port;
  readonly inputCount: number;
  /** The smallest arena in which the model loads, and what it keeps of that. */
  readonly arena: { readonly needed: number; readonly used: number };
  /** The work of one run, in steps of about one multiplication. */
  readonly steps: number;
  /** False if it has a layer of int16, which these kernels can check but not compute. */
  readonly isComputable: boolean;
  private readonly layers: readonly (Kernel & { readonly compute: Compute | undefined })[];

  constructor({ inputs, outputs }: Graph, { kernels, plan }: Prepared, arena: Arena) {
    const [input, output] = [inputs[0], outputs[0]];
    ensure(input?.count && output?.count, "malformed", "it has no input, or no output");
    ensure(
      [...inputs, ...outputs].every(Boolean),
      "unsound",
      "it leaves out an input or an output",
    );
    const memory = new Uint8Array(plan.byteLength);
    const bytesOf = scoped((tensor: Tensor): Uint8Array => {
      const offset = plan.offsets.get(tensor);
      if (offset !== undefined) return memory.subarray(offset, offset + tensor.byteLength);
      return tensor.constant ?? new Uint8Array(tensor.byteLength);
    });
    const elements = scoped((tensor: Tensor) => elementsOf(tensor, bytesOf(tensor)));
    const portOf = (tensor: Tensor): Port => ({
      description: describeTensor(tensor),
      isFloat: tensor.type === "float32",
      range: rangeOf(tensor),
      bytes: bytesOf(tensor),
      elements: elements(tensor),
    });
    this.input = portOf(input);
    this.output = portOf(output);
    this.inputCount = inputs.length;
    this.arena = { needed: arena.peak, used: arena.used };
    this.steps = kernels.reduce((sum, { units, stepsPerUnit }) => sum + units * stepsPerUnit, 0);
    this.isComputable = kernels.every(({ bind }) => bind);
    this.layers = kernels.map((kernel) => ({ ...kernel, compute: kernel.bind?.(elements) }));
  }

  /**
   * Computes the output from the input, and yields the steps of each piece that it has done. A piece has
   * `stepsAtATime` and at most one unit more. Throws a `ModelError` where TensorFlow Lite Micro aborts.
   */
  *run(stepsAtATime: number): Generator<number, void> {
    let steps = 0;
    for (const { units, stepsPerUnit, compute } of this.layers) {
      if (!compute) throw new Error("This model cannot be computed");
      for (let start = 0; start < units; ) {
        if (steps >= stepsAtATime) {
          yield steps;
          steps = 0;
        }
        const end = Math.min(units, start + Math.ceil((stepsAtATime - steps) / stepsPerUnit));
        compute(start, end);
        steps += (end - start) * stepsPerUnit;
        start = end;
      }
    }
    yield steps;
  }
}

/**
 * Yields between pieces of the work. Throws a `ModelError` for a model that TensorFlow Lite Micro could
 * not run in an arena of that size.
 */
export function* loadModel(file: Uint8Array, arenaBytes: number): Generator<void, Interpreter> {
  const model = yield* readModel(file);
  const arena = new Arena(arenaBytes);
  return new Interpreter(model.graphs[0] as Graph, yield* prepare(model, arena), arena);
}
