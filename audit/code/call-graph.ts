import { countWrappers } from "../../runtime/load/source-frames.ts";
import { append, groupBy } from "../../support/lists.ts";
import { signatureOf } from "../../wasm/types.ts";
import type { SourceLine } from "../types.ts";
import type { Code } from "./decode.ts";

/** A step of a call path that goes through a table or a function reference. */
const INDIRECT = "(indirect)";

const MAX_PATH_STEPS = 16;

export interface PathStep {
  readonly name: string;
  /** Where the function calls the next step. */
  readonly source?: SourceLine;
}

interface Arrival {
  readonly caller?: number;
  readonly indirect?: boolean;
}

/**
 * The functions that the roots can reach. An indirect call reaches each address-taken function of
 * its type.
 */
export class CallGraph {
  /** How each function was first reached, in the order reached. */
  private readonly arrivals = new Map<number, Arrival>();
  private readonly callers = new Map<number, number[]>();
  /** Roots, and targets of indirect calls. */
  private readonly openlyCalled: Set<number>;

  constructor(
    private readonly code: Code,
    roots: readonly number[],
    { directOnly = false } = {},
  ) {
    this.openlyCalled = new Set(roots);
    for (const root of roots) this.arrivals.set(root, {});
    const signatures = new Map(code.module.types.map((type) => [type, signatureOf(type)]));
    const types = [...signatures.values()];
    const waiting = groupBy(directOnly ? [] : code.addressTaken, (index) => {
      const type = code.functionTypes[index];
      return type && signatures.get(type);
    });
    // A map's iterator visits what is added meanwhile, so this is breadth first: paths are shortest.
    for (const caller of this.arrivals.keys()) {
      const body = code.bodies.get(caller);
      for (const callee of body?.callees ?? []) {
        append(this.callers, callee, caller);
        if (!this.reaches(callee)) this.arrivals.set(callee, { caller });
      }
      for (const type of body?.indirectTypes ?? []) {
        for (const callee of waiting.get(types[type]) ?? []) {
          this.openlyCalled.add(callee);
          if (!this.reaches(callee)) this.arrivals.set(callee, { caller, indirect: true });
        }
        waiting.delete(types[type]);
      }
    }
  }

  reaches(index: number): boolean {
    return this.arrivals.has(index);
  }

  /** Returns the reachable functions that call this one directly. */
  callersOf(index: number): readonly number[] {
    return this.callers.get(index) ?? [];
  }

  /** Whether the function is also called from places whose arguments cannot be seen. */
  isOpenlyCalled(index: number): boolean {
    return this.openlyCalled.has(index);
  }

  /**
   * Returns a path from a root to the first function of the chain, and on through the rest. `ordinal` says which of
   * that function's calls it takes. LLVM's wrappers of `main` are left out.
   */
  pathThrough([first, ...rest]: readonly number[], ordinal?: number): PathStep[] {
    const steps: (number | undefined)[] = [];
    for (let at = first; at !== undefined; at = this.arrivals.get(at)?.caller) {
      steps.push(at);
      if (this.arrivals.get(at)?.indirect) steps.push(undefined);
    }
    const path = [...steps.reverse(), ...rest];
    const { symbols } = this.code;
    const stepAt = (at: number): PathStep => {
      const [caller, callee] = [path[at], path[at + 1]];
      if (caller === undefined) return { name: INDIRECT };
      const call = { caller, callee, ordinal: at === steps.length - 1 ? ordinal : undefined };
      return {
        name: symbols.nameOf(caller),
        source: at + 1 < path.length ? symbols.lineOf(call) : undefined,
      };
    };
    const wrappers = countWrappers(path, (index) =>
      index === undefined ? INDIRECT : symbols.nameOf(index),
    );
    const places = [...path.keys()].slice(wrappers);
    if (places.length <= MAX_PATH_STEPS) return places.map(stepAt);
    const half = MAX_PATH_STEPS / 2;
    const skipped = { name: `(${places.length - MAX_PATH_STEPS} more)` };
    return [...places.slice(0, half).map(stepAt), skipped, ...places.slice(-half).map(stepAt)];
  }
}
