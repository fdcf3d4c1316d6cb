import type { Board } from "../../devices/board.ts";
import type { Clock } from "../../devices/clock.ts";
import type { Workload } from "../../devices/workload.ts";
import type { AppControl } from "../../host-bindings/context.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { KernelEvent } from "../events.ts";
import type { CallFaults } from "../gate/call-faults.ts";
import type { CallHistory } from "../gate/history.ts";
import type { GatePolicy } from "../gate/refusal.ts";
import type { Scheduler } from "../schedule/scheduler.ts";
import type { BoardSetup } from "../setup.ts";
import type { BoardSleep } from "./board-sleep.ts";

/** A board, as the apps that run on it see it. */
export interface TaskHost extends GatePolicy {
  readonly setup: BoardSetup;
  readonly board: Board;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly history: CallHistory;
  readonly apps: AppControl;
  readonly workload: Workload;
  /** The one core that the apps share. Under device time it is busy until `freeAt`. */
  readonly cpu: { freeAt: number };
  readonly sleep: BoardSleep;
  /** A test has asked for allocations to fail. */
  readonly allocationsFail: boolean;
  readonly callFaults: CallFaults;
  /** Microseconds since the board last booted. */
  uptime(): number;
  emit(event: KernelEvent): void;
  warn(code: WarningCode, message: string, remedy?: string): void;
}
