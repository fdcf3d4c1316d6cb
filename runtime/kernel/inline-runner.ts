import type { Wait } from "../../host-bindings/wait.ts";
import { type GuestImport, runGuest, Unwind } from "../guest/run-guest.ts";
import { directImport } from "./direct-import.ts";
import { type Gate, gatesFor } from "./gate.ts";
import type { Runner } from "./runner.ts";
import type { Task } from "./task.ts";

/**
 * Runs a lone app on the kernel's own stack, so its calls are plain function calls. While it waits,
 * the scheduler runs from inside the call.
 */
export class InlineRunner implements Runner {
  /** What a host call threw. It is kept here, where a guest that catches exceptions cannot lose it. */
  private fault: unknown;

  constructor(private readonly task: Task) {}

  /** Only the first turn comes this way, and it lasts until the app ends. */
  takeTurn(): void {
    const imports = gatesFor(this.task).map((gate) => this.importFor(gate));
    const { guest, machine } = this.task;
    const outcome = machine.kernel.link.lendThread(() => runGuest(guest, imports));
    this.task.conclude(outcome, this.fault);
  }

  abandon(): void {
    // Its next step in `wait` sees that it has ended.
  }

  private importFor(gate: Gate): GuestImport {
    const { task } = this;
    if (gate.deferrable && !task.machine.setup.trace)
      return directImport(task, gate, this.countWork);
    return (...args) => this.enter(gate.call, args);
  }

  private readonly countWork = (units: number): 0 => {
    this.task.batchLeft -= units;
    if (this.task.batchLeft <= 0) this.enter(this.endBatch, []);
    return 0;
  };

  private readonly endBatch = (): number | Wait => this.task.afterBatch();

  private enter(call: Gate["call"], args: readonly number[]): number {
    const { task } = this;
    try {
      if (!task.ended && this.fault === undefined) {
        const result = call(args);
        if (typeof result === "number") return result;
        task.block(result);
        task.machine.kernel.runUntilTurnOf(task);
        if (!task.ended) return task.result;
      }
    } catch (error) {
      this.fault = error;
    }
    throw new Unwind();
  }
}
