/** The deepest chain of calls in a call graph, by what WAMR's interpreter needs for it. */
import { ENTRY_FRAME_BYTES } from "./survey.ts";

export interface DeepestStack {
  readonly bytes: number;
  /** The nodes of the chain, from a root. */
  readonly chain: readonly number[];
  /** A node that can reach itself. No chain then has a node twice, so `bytes` is not a bound. */
  readonly cycle?: number;
}

interface Visit {
  readonly node: number;
  readonly callees: Iterator<number>;
}

/** A node whose `frameOf` is zero can stand for a choice among its callees. */
export function deepestStack(
  roots: readonly number[],
  calleesOf: (node: number) => Iterable<number>,
  frameOf: (node: number) => number,
): DeepestStack {
  const needs = new Map<number, number>();
  const deepestCallee = new Map<number, number>();
  const entered = new Set<number>();
  const needOf = (node: number | undefined): number => needs.get(node as number) ?? 0;
  // No recursion here, since the app chooses how long a chain is.
  const visits: Visit[] = [];
  const enter = (node: number, callees: Iterable<number>): void => {
    entered.add(node);
    visits.push({ node, callees: callees[Symbol.iterator]() });
  };
  const consider = (caller: number, callee: number): void => {
    if (needOf(callee) > needOf(deepestCallee.get(caller))) deepestCallee.set(caller, callee);
  };
  const host = Number.NEGATIVE_INFINITY;
  let cycle: number | undefined;
  enter(host, roots);
  for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
    const { node } = visit;
    const next = visit.callees.next();
    if (next.done) {
      visits.pop();
      if (node === host) break;
      // A call needs twice its frame free, and keeps one.
      const frame = frameOf(node);
      needs.set(node, frame + Math.max(frame, needOf(deepestCallee.get(node))));
      consider((visits.at(-1) as Visit).node, node);
    } else if (needs.has(next.value)) consider(node, next.value);
    else if (entered.has(next.value)) cycle ??= next.value;
    else enter(next.value, calleesOf(next.value));
  }
  const chain: number[] = [];
  for (let at = deepestCallee.get(host); at !== undefined; at = deepestCallee.get(at))
    chain.push(at);
  return { bytes: chain.length > 0 ? ENTRY_FRAME_BYTES + needOf(chain[0]) : 0, chain, cycle };
}
