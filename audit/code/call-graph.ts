import { append, groupBy } from "../../support/lists.ts";
import { importsOf } from "../../wasm/module.ts";
import { demangled, shownNamesOf } from "../../wasm/names.ts";
import { signatureOf } from "../../wasm/types.ts";
import type { Code } from "./decode.ts";

/** A step of a call path that goes through a table or a function reference. */
const INDIRECT = "(indirect)";

const MAX_PATH_STEPS = 16;
const MAX_NAME_LENGTH = 96;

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
  private names?: ReadonlyMap<number, string>;

  constructor(
    private readonly code: Code,
    roots: readonly number[],
  ) {
    this.openlyCalled = new Set(roots);
    for (const root of roots) this.arrivals.set(root, {});
    const signatures = new Map(code.module.types.map((type) => [type, signatureOf(type)]));
    const types = [...signatures.values()];
    const waiting = groupBy(code.addressTaken, (index) => {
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
   * Returns the names on a path from a root to the first function of the chain, and on through the
   * rest.
   */
  pathThrough([first, ...rest]: readonly number[]): string[] {
    const steps: (number | typeof INDIRECT)[] = [];
    for (let at = first; at !== undefined; at = this.arrivals.get(at)?.caller) {
      steps.push(at);
      if (this.arrivals.get(at)?.indirect) steps.push(INDIRECT);
    }
    const path = [...steps.reverse(), ...rest];
    const named = (part: typeof path): string[] =>
      part.map((step) => (step === INDIRECT ? step : this.nameOf(step)));
    if (path.length <= MAX_PATH_STEPS) return named(path);
    const half = MAX_PATH_STEPS / 2;
    const skipped = `(${path.length - MAX_PATH_STEPS} more)`;
    return [...named(path.slice(0, half)), skipped, ...named(path.slice(-half))];
  }

  /**
   * Returns a function's name. An import has the host's name for it, whatever the name section
   * claims.
   */
  private nameOf(index: number): string {
    const { module, bodies } = this.code;
    this.names ??= shownNamesOf(module);
    const name = bodies.has(index)
      ? this.names.get(index)
      : importsOf(module, "function")[index]?.name;
    return name === undefined ? `func[${index}]` : demangled(name).slice(0, MAX_NAME_LENGTH);
  }
}
