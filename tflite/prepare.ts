/** Does what TensorFlow Lite Micro's `AllocateTensors` does, in its order, since alignment makes that count. */
import { firstFew, unique } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import { type Arena, fullTensorBytes, RECORD_BYTES } from "./arena.ts";
import { ensure, ModelError } from "./model-error.ts";
import { OPERATORS } from "./operators/index.ts";
import type { Kernel, Operator } from "./operators/operator.ts";
import { type MemoryPlan, planMemory } from "./plan-memory.ts";
import type { Graph, ModelGraphs, Node } from "./read-model.ts";

const MAX_NAMED = 8;
const NODES_IN_A_PIECE = 128;

export interface Prepared {
  /** Those of the first graph, in order. */
  readonly kernels: readonly Kernel[];
  readonly plan: MemoryPlan;
}

/** Yields between pieces of the work. Throws a `ModelError`. */
export function* prepare(model: ModelGraphs, arena: Arena): Generator<void, Prepared> {
  const { graphs } = model;
  const main = graphs[0] as Graph;
  const nodes = graphs.flatMap((graph) => graph.nodes);
  const operators = operatorsFor(nodes);
  const { interpreter, graph, tensor, node, pointer } = RECORD_BYTES;
  arena.keepRecord(interpreter + node * nodes.length);
  for (const { tensors } of graphs) arena.keepRecord(graph + tensor * tensors.length);
  for (const { optionsBytes } of operators) arena.keepRecord(optionsBytes);
  for (const { stateBytes } of operators) if (stateBytes > 0) arena.keepBuffer(stateBytes);
  const kernels: Kernel[] = [];
  for (const [at, each] of nodes.entries()) {
    if (at % NODES_IN_A_PIECE === 0) yield;
    kernels.push(kernelFor(each, operators[at] as Operator, at, arena));
  }
  const plan = yield* planMemory(model, arena);
  for (const tensors of [main.inputs, main.outputs]) {
    arena.keepBuffer(pointer * tensors.length);
    for (const each of tensors) arena.keepRecord(fullTensorBytes(each));
  }
  arena.close();
  return { kernels: kernels.slice(0, main.nodes.length), plan };
}

function operatorsFor(nodes: readonly Node[]): Operator[] {
  const missing = unique(nodes.map(({ name }) => name)).filter((name) => !OPERATORS.has(name));
  if (missing.length === 0) return nodes.map(({ name }) => OPERATORS.get(name) as Operator);
  throw new ModelError(
    "rejected",
    `it uses ${listed(firstFew(missing, MAX_NAMED))}, for which there is no kernel`,
    `Build it from ${listed([...OPERATORS.keys()])}.`,
  );
}

function kernelFor(node: Node, operator: Operator, index: number, arena: Arena): Kernel {
  try {
    const { optionsType = node.optionsType } = operator;
    ensure(!node.hasExtras, "rejected", "it has custom options or intermediate tensors");
    ensure(node.optionsType === optionsType, "unsound", "it lacks its options");
    return operator.prepare(node, arena);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const reason = `at operator ${index}, ${node.name}, ${error.message}`;
    throw new ModelError(error.fault, reason, error.remedy);
  }
}
