import { scoped } from "../../../support/scoped.ts";
import { TraceFilter, type TracePage } from "../../gate/trace-filter.ts";
import type { Machine } from "../machine.ts";

const filterOf = scoped(({ history }: Machine) => new TraceFilter(history));

/** The calls that pass `filter` since this was last asked, or since the history began for a new one. */
export function siftCalls(machine: Machine, filter: string): TracePage {
  return filterOf(machine).take(filter);
}

export function stopSifting(machine: Machine): void {
  filterOf(machine).stop();
}
