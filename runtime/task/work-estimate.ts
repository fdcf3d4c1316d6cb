import { CYCLES } from "../../devices/workload.ts";
import type { Usage } from "../usage.ts";
import type { TaskHost } from "./host.ts";

const NEVER = Number.POSITIVE_INFINITY;

/**
 * Estimates how long one run of an app would work and sleep on the board. The board's workload is the
 * app's while it has the turn. Only totals are turned into time, so where the wall clock pauses a turn
 * cannot change a result by rounding.
 */
export class WorkEstimate {
  private cycles = 0;
  private waitMicros = 0;
  private hasTurn = false;
  private countedCalls = 0;
  private sleepingSince = NEVER;
  private countedBoardSleep: number;
  private reportedMicros = 0;
  private readonly lastFrame = { instructions: 0, micros: 0 };

  constructor(
    private readonly host: TaskHost,
    private readonly usage: Usage,
    /** Returns how many the run has executed so far. */
    private readonly instructions: () => number,
  ) {
    this.countedBoardSleep = host.sleep.micros;
  }

  beginTurn(): void {
    this.host.workload.clear();
    this.countedCalls = this.host.history.count;
    this.hasTurn = true;
    this.countSleep();
    this.sleepingSince = NEVER;
  }

  endTurn(): void {
    this.collect();
    this.hasTurn = false;
  }

  /** Call when the app begins a wait of its own accord. Infinity stands for any other wait. */
  sleepFrom(micros: number): void {
    this.sleepingSince = micros;
  }

  addSleep(micros: number): void {
    this.usage.sleptMicros += micros;
  }

  /** All the run's work so far, in whole microseconds. */
  busyMicros(instructions = this.instructions()): number {
    this.collect();
    const { cpuHz, cyclesPerInstruction } = this.host.workload.timing;
    const cycles = this.cycles + instructions * cyclesPerInstruction;
    return Math.floor((cycles * 1e6) / cpuHz + this.waitMicros);
  }

  /** The part of the work that is no instruction of the app's. */
  hostMicros(): number {
    this.collect();
    return (this.cycles * 1e6) / this.host.workload.timing.cpuHz + this.waitMicros;
  }

  /** `sent` is how many pixels went to the display. */
  endFrame(sent: number): void {
    const { usage, lastFrame } = this;
    this.waitMicros += this.host.workload.displayMicros(sent);
    const instructions = this.instructions();
    const micros = this.busyMicros(instructions);
    usage.frameInstructions.add(instructions - lastFrame.instructions);
    usage.frameMicros.add(micros - lastFrame.micros);
    lastFrame.instructions = instructions;
    lastFrame.micros = micros;
  }

  /** Brings the app's usage up to date. */
  measure(): void {
    const micros = this.busyMicros();
    this.usage.busyMicros += micros - this.reportedMicros;
    this.reportedMicros = micros;
    this.countSleep();
  }

  private collect(): void {
    if (!this.hasTurn) return;
    const { workload, history } = this.host;
    this.cycles += workload.cycles + (history.count - this.countedCalls) * CYCLES.hostCall;
    this.waitMicros += workload.waitMicros;
    this.usage.flashBytes += workload.flashBytes;
    this.countedCalls = history.count;
    workload.clear();
  }

  /** The board's sleep counts too, unless it lies within a wait of the app's own. */
  private countSleep(): void {
    const { clock, sleep } = this.host;
    const isWaiting = this.sleepingSince <= clock.micros;
    this.addSleep(
      isWaiting ? clock.micros - this.sleepingSince : sleep.micros - this.countedBoardSleep,
    );
    this.countedBoardSleep = sleep.micros;
    if (isWaiting) this.sleepingSince = clock.micros;
  }
}
