/** The interpreter's stack that a module can need on a device. */
import type { Engine } from "../../capabilities/firmware.ts";
import type { StackEstimate } from "../../runtime/fitness/rule.ts";
import { groupBy } from "../../support/lists.ts";
import { signatureOf } from "../../wasm/types.ts";
import { deepestStack } from "../../wasm/wamr/deepest-stack.ts";
import { type CodeSurvey, ENTRY_FRAME_BYTES } from "../../wasm/wamr/survey.ts";
import { CallGraph } from "./call-graph.ts";
import type { Code } from "./decode.ts";
import { allocatorCallsOf, rootsOf } from "./roots.ts";

/** Stands for the host calling back into the app's allocator. Nodes below it are types of indirect calls. */
const CALLBACK = -1;

/**
 * The bound counts every function that an indirect call could reach. If that is too much, only the
 * direct calls are certain, and the estimate is of those.
 */
export function estimateStack(
  code: Code,
  { frameBytes }: CodeSurvey,
  engine: Engine,
): StackEstimate {
  const { module, bodies, functionTypes } = code;
  const roots = rootsOf(module, engine.ignoredExports);
  const { imports, allocator } = allocatorCallsOf(module);
  const signatures = new Map(module.types.map((type) => [type, signatureOf(type)]));
  const targets = [
    ...groupBy(code.addressTaken, (index) => {
      const type = functionTypes[index];
      return type && signatures.get(type);
    }),
  ];
  const nodes = new Map(targets.map(([signature], place) => [signature, CALLBACK - 1 - place]));
  const nodeOfType = module.types.map((type) => nodes.get(signatures.get(type)));

  const direct = (node: number): Iterable<number> => {
    if (node === CALLBACK) return allocator;
    return bodies.get(node)?.callees ?? (imports.has(node) ? [CALLBACK] : []);
  };
  const any = (node: number): Iterable<number> => {
    if (node < CALLBACK) return targets[CALLBACK - 1 - node]?.[1] ?? [];
    const types = bodies.get(node)?.indirectTypes ?? [];
    return [...direct(node), ...types.flatMap((type) => nodeOfType[type] ?? [])];
  };
  const frameOf = (node: number): number =>
    node === CALLBACK ? ENTRY_FRAME_BYTES : (frameBytes[node] ?? 0);

  const limit = engine.stackBytes;
  const graph = new CallGraph(code, []);
  const pathOf = (chain: readonly number[]): string[] =>
    graph.pathThrough(chain.filter((node) => node >= 0)).map(({ name }) => name);
  const bound = deepestStack(roots, any, frameOf);
  if (bound.cycle === undefined && bound.bytes <= limit) {
    return { bytes: bound.bytes, limit, path: pathOf(bound.chain) };
  }
  const { bytes, chain, cycle } = deepestStack(roots, direct, frameOf);
  const certain = { bytes, limit, path: pathOf(chain) };
  if (cycle !== undefined) {
    const [through = "its allocator"] = pathOf([cycle]);
    return { ...certain, open: "recursion", through };
  }
  return bound.cycle === undefined && bound.bytes === bytes
    ? certain
    : { ...certain, open: "indirect-call" };
}
