import { Trap } from "../host-bindings/memory.ts";
import type { TrapReport } from "./events.ts";

/** A trap that has more to report than its cause and its stack. */
export class DetailedTrap extends Trap {
  constructor(
    cause: string,
    remedy: string,
    readonly complete: (report: TrapReport) => TrapReport,
  ) {
    super(cause, remedy);
  }
}
