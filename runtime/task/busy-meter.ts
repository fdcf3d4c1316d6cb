import { CALL_COSTS, SHAPE_WORK } from "../../host-bindings/call-costs.ts";
import type { CallCost } from "../../host-bindings/define.ts";

const { work, poll, frame, piece, fuel } = CALL_COSTS;

/** Counts an app's calls and fuel since it last waited, and prices them by `CALL_COSTS`. */
export class BusyMeter {
  /** The fuel that the app may spend before it is next charged time. */
  fuelLeft: number = fuel.free;
  private workLeft: number = work.per;
  private batches = 0;
  private polls = 0;
  private frames = 0;
  private pieces = 0;

  /** Counts a pixel or a shape, unless it would complete a batch of work. Returns whether it did. */
  countsFree(cost: CallCost): boolean {
    const left = this.workLeft - (cost === "shape" ? SHAPE_WORK : 1);
    if (left <= 0) return false;
    this.workLeft = left;
    return true;
  }

  /** Counts a call, and returns the microseconds that it costs. */
  charge(cost: CallCost): number {
    if (cost === "poll") return ++this.polls > poll.free ? poll.micros : 0;
    if (cost === "piece") return ++this.pieces > piece.free ? piece.micros : 0;
    if (cost === "frame") {
      if (++this.frames <= frame.free) return 0;
      this.batches = 0;
      return frame.micros;
    }
    if (this.countsFree(cost)) return 0;
    this.workLeft = work.per;
    return ++this.batches > work.free / work.per ? work.micros : 0;
  }

  spendFuel(amount: number): void {
    this.fuelLeft -= amount;
  }

  /** Returns the microseconds that the fuel spent so far costs. */
  chargeFuel(): number {
    if (this.fuelLeft > 0) return 0;
    this.fuelLeft = fuel.per;
    return fuel.micros;
  }

  /** Call when time has passed, other than as the charge for fuel. */
  renewFuel(): void {
    this.fuelLeft = fuel.free;
  }

  /** Call when the app has waited of its own accord. */
  rest(): void {
    this.batches = this.polls = this.frames = this.pieces = 0;
  }
}
