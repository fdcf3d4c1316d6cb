import { COST } from "./budget.ts";
import type { CallGraph } from "./call-graph.ts";
import { type CallSites, findCallSites } from "./call-sites.ts";
import type { Code } from "./decode.ts";
import { Tables } from "./tables.ts";
import { soleConstant } from "./values.ts";

/** One parameter of one function, and the parameter that it is passed on to. */
export interface Slot {
  readonly index: number;
  readonly position: number;
  readonly onward?: Slot;
  /** On its way to the import the value lies where a wild pointer could change it. */
  readonly isPresumed: boolean;
}

/** A call that decides an argument. */
export interface Origin {
  /** The argument's value. Undefined when it is computed at run time. */
  readonly value?: number;
  /** The next argument, where that is one constant too: a string's length, say. */
  readonly next?: number;
  /** The calling function. Absent when the call is not a direct one. */
  readonly caller?: number;
  /** Which of the caller's direct calls it is. */
  readonly ordinal?: number;
  readonly isPresumed?: boolean;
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
  private readonly tables: Tables;

  constructor(
    private readonly code: Code,
    private readonly graph: CallGraph,
  ) {
    this.tables = new Tables(code);
  }

  /** Returns every value that these functions can be passed at that position, with one origin of each. */
  trace(functions: readonly number[], position: number): Origin[] {
    const { budget } = this.code;
    const origins = new Map<string, Origin>();
    const found = (origin: Origin): void => {
      const key = `${origin.value} ${origin.next} ${origin.isPresumed}`;
      if (origins.has(key)) return;
      budget.spend(COST.origin);
      origins.set(key, origin);
    };
    const slots = new Map<string, Slot>();
    const follow = (slot: Slot): void => {
      const key = `${slot.index} ${slot.position} ${slot.isPresumed}`;
      if (slots.has(key)) return;
      budget.spend(COST.origin);
      slots.set(key, slot);
    };
    for (const index of functions) follow({ index, position, isPresumed: false });
    for (const slot of slots.values()) {
      if (this.graph.isOpenlyCalled(slot.index)) found({ slot });
      for (const caller of this.graph.callersOf(slot.index)) {
        for (const { args, ordinal } of this.sitesIn(caller).get(slot.index) ?? []) {
          const { constants, params = [], isPresumed: isPresumedHere } = args[slot.position] ?? {};
          budget.spend(COST.edge * (1 + params.length + (constants?.length ?? 0)));
          if (!constants) found({ caller, ordinal, slot });
          const isPresumed = slot.isPresumed || isPresumedHere === true;
          const next = soleConstant(args[slot.position + 1]);
          for (const value of constants ?? [])
            found({ value, next, caller, ordinal, isPresumed, slot });
          for (const position of params)
            follow({ index: caller, position, onward: slot, isPresumed });
        }
      }
    }
    return [...origins.values()];
  }

  private sitesIn(index: number): CallSites {
    const body = this.code.bodies.get(index);
    const sites =
      this.sites.get(index) ??
      (body ? findCallSites(this.code, this.tables, index, body) : new Map());
    this.sites.set(index, sites);
    return sites;
  }
}
