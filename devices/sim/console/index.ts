import type { Wiring } from "../../wiring.ts";

export type ConsoleEvent = never;

export type ConsoleParts = Record<never, never>;

export function createConsoleParts(_wiring: Wiring<ConsoleEvent>): ConsoleParts {
  return {};
}
