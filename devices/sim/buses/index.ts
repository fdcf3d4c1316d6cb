import type { Wiring } from "../../wiring.ts";

export type BusEvent = never;

export type BusParts = Record<never, never>;

export function createBusParts(_wiring: Wiring<BusEvent>): BusParts {
  return {};
}
