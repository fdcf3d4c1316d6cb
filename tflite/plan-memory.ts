/** Places the tensors that a run writes, as TensorFlow Lite Micro's greedy planner does. */
import { bisect } from "../support/lists.ts";
import { type Arena, alignUp, BUFFER_ALIGNMENT, RECORD_BYTES } from "./arena.ts";
import { ensure } from "./model-error.ts";
import type { Graph, ModelGraphs } from "./read-model.ts";
import type { Tensor } from "./tensor.ts";

const UNPLACED = -1;
/** The planner takes all the tensors that are never used to be in use together, at this time. */
const NEVER_USED = -1;
const OFFLINE_HEADER_WORDS = 3;
const BLOCKS_IN_A_PIECE = 128;

interface Block {
  readonly tensor: Tensor;
  readonly size: number;
  offset: number;
  /** When it is first written and last used. The inputs are written at 0, and operator n runs at n + 1. */
  first: number;
  last: number;
}

export interface MemoryPlan {
  readonly byteLength: number;
  readonly offsets: ReadonlyMap<Tensor, number>;
}

/** Yields between pieces of the work. Throws a `ModelError`. */
export function* planMemory(model: ModelGraphs, arena: Arena): Generator<void, MemoryPlan> {
  const { graphs } = model;
  const tensors = graphs.flatMap((graph) => graph.tensors);
  const offline = offlineOffsets(model, tensors.length);
  const blocks: Block[] = [];
  for (const [index, tensor] of tensors.entries()) {
    const offset = offline?.[index] ?? UNPLACED;
    const size = alignUp(tensor.byteLength);
    if (tensor.isVariable && offset === UNPLACED) arena.keepBuffer(tensor.byteLength);
    else if (tensor.isVariable || (!tensor.constant && size > 0)) {
      blocks.push({ tensor, size, offset, first: NEVER_USED, last: NEVER_USED });
    }
  }
  const { pointer, lifetime, plannedBuffer } = RECORD_BYTES;
  const lifetimes = alignUp(pointer * graphs.length + lifetime * tensors.length);
  const padding = alignUp(arena.used) - arena.used;
  arena.borrow(padding + lifetimes + plannedBuffer * blocks.length);
  markLifetimes(graphs[0] as Graph, new Map(blocks.map((block) => [block.tensor, block])));
  yield* place(blocks);
  const byteLength = blocks.reduce((most, { offset, size }) => Math.max(most, offset + size), 0);
  arena.holdTensors(byteLength);
  return { byteLength, offsets: new Map(blocks.map(({ tensor, offset }) => [tensor, offset])) };
}

function offlineOffsets({ offlinePlan }: ModelGraphs, count: number): Int32Array | undefined {
  if (!offlinePlan) return undefined;
  const stated = offlinePlan[OFFLINE_HEADER_WORDS - 1];
  ensure(stated === count, "rejected", "its plan of memory is for another number of tensors");
  const offsets = offlinePlan.subarray(OFFLINE_HEADER_WORDS, OFFLINE_HEADER_WORDS + count);
  const isAligned = (each: number): boolean => each >= 0 && each % BUFFER_ALIGNMENT === 0;
  const isWhole =
    offsets.length === count && offsets.every((each) => each === UNPLACED || isAligned(each));
  ensure(
    isWhole,
    "unsound",
    "its plan of memory is cut short, or has an offset that is not aligned",
  );
  return offsets;
}

function markLifetimes(graph: Graph, blocks: ReadonlyMap<Tensor | undefined, Block>): void {
  const mark = (tensors: Graph["inputs"], time: number, isWritten: boolean): void => {
    for (const tensor of tensors) {
      const block = blocks.get(tensor);
      if (!block) continue;
      if (isWritten && block.first === NEVER_USED) block.first = time;
      ensure(block.first !== NEVER_USED, "unsound", "it reads a tensor that nothing has written");
      block.last = time;
    }
  };
  mark(graph.inputs, 0, true);
  for (const [index, { inputs, outputs }] of graph.nodes.entries()) {
    mark(inputs, index + 1, false);
    mark(outputs, index + 1, true);
  }
  mark(graph.outputs, graph.nodes.length, false);
}

/** The largest goes first, or the later of two alike. Each takes the lowest gap that is free for its lifetime. */
function* place(blocks: readonly Block[]): Generator<void, void> {
  const placed = blocks.filter(({ offset }) => offset !== UNPLACED);
  const waiting = blocks.filter(({ offset }) => offset === UNPLACED);
  placed.sort((a, b) => a.offset - b.offset);
  for (const block of waiting.reverse().sort((a, b) => b.size - a.size)) {
    if (placed.length % BLOCKS_IN_A_PIECE === BLOCKS_IN_A_PIECE - 1) yield;
    let offset = 0;
    for (const other of placed) {
      if (other.first > block.last || block.first > other.last) continue;
      if (other.offset - offset >= block.size) break;
      offset = Math.max(offset, other.offset + other.size);
    }
    block.offset = offset;
    placed.splice(
      bisect(placed, (other) => other.offset > offset),
      0,
      block,
    );
  }
}
