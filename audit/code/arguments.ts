import type { CallGraph } from "./call-graph.ts";
import { type CallSites, findCallSites } from "./call-sites.ts";
import type { Code } from "./decode.ts";

/** One parameter of one function, and the parameter that it is passed on to. */
export interface Slot {
  readonly index: number;
  readonly position: number;
  readonly onward?: Slot;
}

/** A call that decides an argument. */
export interface Origin {
  /** The argument's value. Undefined when it is computed at run time. */
  readonly value?: number;
  /** The next argument, where that is one constant too: a string's length, say. */
  readonly next?: number;
  /** The calling function. Absent when the call is not a direct one. */
  readonly caller?: number;
  readonly slot: Slot;
}

/** Returns the functions from an origin down to the import. */
export function chainOf({ caller, slot }: Origin): number[] {
  const chain = caller === undefined ? [] : [caller];
  for (let at: Slot | undefined = slot; at; at = at.onward) chain.push(at.index);
  return chain;
}

/** Traces arguments back through wrappers. Only the functions on the way are looked into. */
export class ArgumentTracer {
  private readonly sites = new Map<number, CallSites>();

  constructor(
    private readonly code: Code,
    private readonly graph: CallGraph,
  ) {}

  /** Returns every value that these functions can be passed at that position, with one origin of each. */
  trace(functions: readonly number[], position: number): Origin[] {
    const origins = new Map<number | undefined, Origin>();
    const found = (origin: Origin): void => {
      if (!origins.has(origin.value)) origins.set(origin.value, origin);
    };
    const slots = new Map<string, Slot>();
    const follow = (slot: Slot): void => {
      const key = `${slot.index}:${slot.position}`;
      if (!slots.has(key)) slots.set(key, slot);
    };
    for (const index of functions) follow({ index, position });
    for (const slot of slots.values()) {
      if (this.graph.isOpenlyCalled(slot.index)) found({ slot });
      for (const caller of this.graph.callersOf(slot.index)) {
        for (const args of this.sitesIn(caller).get(slot.index) ?? []) {
          const known = args[slot.position];
          if (!known) found({ caller, slot });
          const [next, ...others] = args[slot.position + 1]?.constants ?? [];
          for (const value of known?.constants ?? []) {
            found({ value, next: others.length === 0 ? next : undefined, caller, slot });
          }
          for (const position of known?.params ?? []) {
            follow({ index: caller, position, onward: slot });
          }
        }
      }
    }
    return [...origins.values()];
  }

  private sitesIn(index: number): CallSites {
    const body = this.code.bodies.get(index);
    const sites =
      this.sites.get(index) ?? (body ? findCallSites(this.code, index, body) : new Map());
    this.sites.set(index, sites);
    return sites;
  }
}
