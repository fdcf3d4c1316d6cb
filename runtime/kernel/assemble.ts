import { type Board, REPLACEABLE, type Replaceable } from "../../devices/board.ts";
import { replayed } from "../../devices/tape.ts";
import type { Machine } from "./machine.ts";

/** The devices that bindings see: the simulated parts, and whatever stands in for some of them. */
export function assembleBoard({
  parts,
  setup,
  clock,
}: Pick<Machine, "parts" | "setup" | "clock">): Board {
  const { hardware, tape } = setup;
  const standIns: Partial<Replaceable> = tape
    ? Object.fromEntries(
        REPLACEABLE.map((name) => [name, replayed(name, parts[name], clock, tape)]),
      )
    : {};
  return { ...parts, ...standIns, hardware };
}
