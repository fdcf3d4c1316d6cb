import { scoped } from "../../../support/scoped.ts";
import { CallSieve, type Sifted } from "../call-sieve.ts";
import type { Machine } from "../machine.ts";

const sieveOf = scoped(({ history }: Machine) => new CallSieve(history));

/** The calls that pass `filter` since this was last asked, or since the history began for a new one. */
export function siftCalls(machine: Machine, filter: string): Sifted {
  return sieveOf(machine).take(filter);
}

export function stopSifting(machine: Machine): void {
  sieveOf(machine).stop();
}
