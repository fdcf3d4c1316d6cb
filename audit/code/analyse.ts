/** What a module's code asks of the host, found without running it. */
import { LATEST } from "../../capabilities/firmware.ts";
import type { Need } from "../../capabilities/grant.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import { findHostFunction } from "../../host-bindings/table.ts";
import type { Core } from "../../runtime/load/core.ts";
import { findEntryPoints } from "../../runtime/load/entry.ts";
import { type Binding, type FunctionImport, link } from "../../runtime/load/link.ts";
import { messageOf } from "../../support/errors.ts";
import { groupBy, unique } from "../../support/lists.ts";
import { spellType } from "../../wasm/types.ts";
import type { ConstantUse } from "../types.ts";
import { ArgumentTracer, chainOf, type Origin } from "./arguments.ts";
import { OverBudget } from "./budget.ts";
import { CallGraph, type PathStep } from "./call-graph.ts";
import { constantsPassed, positionOf } from "./constants.ts";
import { type Code, decode } from "./decode.ts";
import { rootsOnAnyFirmware } from "./roots.ts";
import { Symbols } from "./symbols.ts";

/** One reason to hold a capability. */
export interface Demand {
  readonly need: Need;
  readonly host: HostFunction;
  /** False when the need depends on an argument that is computed at run time. */
  readonly certain: boolean;
  /** Only a wild pointer could bring the need about. */
  readonly isFarFetched?: boolean;
  /** Returns a call path from an entry point to the import. */
  path(): PathStep[];
}

export interface Analysis {
  readonly demands: readonly Demand[];
  readonly constants: readonly ConstantUse[];
  /** The imported functions that an entry point reaches. */
  readonly reached: readonly FunctionImport[];
  /** The host functions that those name. */
  readonly calls: readonly HostFunction[];
  /** Returns those of `calls` that are reached without a table. */
  directCalls(): readonly HostFunction[];
  /** Host functions that are imported, and that nothing reaches. */
  readonly unreached: readonly HostFunction[];
  /** The largest constant size that the host is asked to allocate. */
  readonly largestAllocation?: number;
  /** Absent if it cannot be decoded. */
  readonly code?: Code;
  /** Why the code could not be followed. Every import then counts as reached. */
  readonly fallback?: string;
}

const SIZE_POSITIONS = new Map(Object.entries({ malloc: 0, mem_alloc: 0, calloc: 0, realloc: 1 }));

export function analyse(core: Core, symbols = new Symbols(core)): Analysis {
  const { module, imports } = core;
  let code: Code;
  try {
    code = decode(module, symbols);
  } catch (error) {
    const reason = messageOf(error);
    return fromImports(
      imports,
      error instanceof OverBudget ? reason : `its code cannot be decoded (${reason})`,
    );
  }
  if (!findEntryPoints(module).main && module.start === undefined && imports.length > 0) {
    return { ...fromImports(imports, "it exports no entry point"), code };
  }
  try {
    return fromCode(code, imports);
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    return { ...fromImports(imports, error.message), code };
  }
}

function fromCode(code: Code, imports: readonly FunctionImport[]): Analysis {
  const { module } = code;
  const roots = rootsOnAnyFirmware(module);
  const graph = new CallGraph(code, roots);
  const tracer = new ArgumentTracer(code, graph);
  const reached = [...imports.entries()].filter(([index]) => graph.reaches(index));
  const demands: Demand[] = [];
  const constants: ConstantUse[] = [];
  let largestAllocation = 0;
  // A module may import one function many times.
  const copies = groupBy(
    reached,
    ([, each]) => `${each.module}\0${each.name}\0${spellType(each.type)}`,
  );
  for (const [first, ...more] of copies.values()) {
    const binding = first && bindingOf(first[1]);
    if (!binding) continue;
    const indexes = [first, ...more].map(([index]) => index);
    const trace = (position: number): Origin[] => tracer.trace(indexes, position);
    const pathOf = (origin?: Origin): PathStep[] =>
      graph.pathThrough(origin ? chainOf(origin) : [first[0]], origin?.ordinal);
    demands.push(...demandsOf(binding, trace, pathOf));
    constants.push(...constantsPassed(binding, trace, code.data));
    largestAllocation = Math.max(largestAllocation, largestSizePassed(binding, trace));
  }
  return {
    demands,
    constants,
    reached: reached.map(([, each]) => each),
    calls: hostsOf(reached.map(([, each]) => each)),
    directCalls() {
      const direct = new CallGraph(code, roots, { directOnly: true });
      return hostsOf(imports.filter((_, index) => direct.reaches(index)));
    },
    unreached: hostsOf(imports.filter((_, index) => !graph.reaches(index))),
    largestAllocation,
    code,
  };
}

/**
 * Returns the host function that an import names. A mistyped import traps, but shows what its author
 * meant to use.
 */
function bindingOf(imported: FunctionImport): Binding | undefined {
  const { binding } = link(imported, LATEST);
  if (binding) return binding;
  const host = findHostFunction(imported.module, imported.name);
  return host && { host, params: {} };
}

function hostsOf(imports: readonly FunctionImport[]): HostFunction[] {
  return unique(imports.flatMap((each) => bindingOf(each)?.host ?? []));
}

/** Returns the largest constant size that an allocator is asked for. Zero for any other function. */
function largestSizePassed(
  { host, params }: Binding,
  trace: (position: number) => readonly Origin[],
): number {
  const position = SIZE_POSITIONS.get(host.name);
  if (position === undefined || Object.keys(params).length === 0) return 0;
  const sizeOf = ({ value = 0, next = 0 }: Origin): number =>
    (value >>> 0) * (host.name === "calloc" ? next >>> 0 : 1);
  return trace(position).reduce((most, origin) => Math.max(most, sizeOf(origin)), 0);
}

function demandsOf(
  { host, params }: Binding,
  trace: (position: number) => readonly Origin[],
  pathOf: (origin?: Origin) => PathStep[],
): Demand[] {
  const { needs, needsInstead } = host;
  const demand = (need: Need, certain: boolean, origin?: Origin): Demand[] =>
    need.length === 0 ? [] : [{ need, host, certain, path: () => pathOf(origin) }];
  if (!needsInstead) return demand(needs, true);
  const { capability, param, when } = needsInstead;
  const origins = param in params ? trace(positionOf(params, param)) : [];
  const computed = origins.find(({ value }) => value === undefined);
  const branch = (need: Need, isInstead: boolean): Demand[] => {
    const proof = origins.find(({ value }) => value !== undefined && when(value) === isInstead);
    if (proof) return demand(need, true, proof);
    if (computed || origins.length === 0) return demand(need, false, computed);
    const presumed = origins.find(({ isPresumed }) => isPresumed);
    return presumed
      ? demand(need, false, presumed).map((each) => ({ ...each, isFarFetched: true }))
      : [];
  };
  return [...branch(needs, false), ...branch([capability], true)];
}

function fromImports(imports: readonly FunctionImport[], fallback: string): Analysis {
  const demands = imports.flatMap((each) => {
    const binding = bindingOf(each);
    return binding
      ? demandsOf(
          binding,
          () => [],
          () => [{ name: each.name }],
        )
      : [];
  });
  const calls = hostsOf(imports);
  return {
    demands,
    constants: [],
    reached: imports,
    calls,
    directCalls: () => calls,
    unreached: [],
    fallback,
  };
}
