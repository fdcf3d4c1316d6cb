import type { Wiring } from "../../wiring.ts";

export type SystemEvent = never;

export type SystemParts = Record<never, never>;

export function createSystemParts(_wiring: Wiring<SystemEvent>): SystemParts {
  return {};
}
