import type { Wiring } from "../../wiring.ts";

export type RadioEvent = never;

export type RadioParts = Record<never, never>;

export function createRadioParts(_wiring: Wiring<RadioEvent>): RadioParts {
  return {};
}
