import type { TaskHost } from "./host.ts";
import type { WorkEstimate } from "./work-estimate.ts";

/** Less work than this is carried to the next call, which saves suspending the app for each. */
const LEAST_MICROS = 50;
/** An app that only computes gives the others a turn this often. */
const SLICE_SECONDS = 0.01;

/** Makes one run's work take app time, as it would on the board. */
export class DeviceTime {
  /** The fuel that the app may spend before it must pay, even without a host call. */
  fuelLeft: number;
  private readonly slice: number;
  private paidMicros = 0;

  constructor(
    private readonly host: TaskHost,
    private readonly estimate: WorkEstimate,
  ) {
    const { cpuHz, cyclesPerInstruction } = host.workload.timing;
    this.slice = Math.ceil((SLICE_SECONDS * cpuHz) / cyclesPerInstruction);
    this.fuelLeft = this.slice;
  }

  spendFuel(amount: number): void {
    this.fuelLeft -= amount;
  }

  /** As `charge`, once a slice of fuel is spent. */
  chargeFuel(): number {
    if (this.fuelLeft > 0) return 0;
    this.fuelLeft = this.slice;
    return this.charge();
  }

  /** Returns how long the app must now wait for the work that it has not paid for. */
  charge(): number {
    const owed = this.estimate.busyMicros() - this.paidMicros;
    if (owed < LEAST_MICROS) return 0;
    const { cpu, clock } = this.host;
    this.paidMicros += owed;
    cpu.freeAt = Math.max(cpu.freeAt, clock.micros) + owed;
    return cpu.freeAt - clock.micros;
  }
}
