import type { Dialect } from "../../capabilities/catalogue.ts";
import { DEFECTS, type Defect } from "../../capabilities/firmware.ts";
import { ERRNO } from "../../devices/errno.ts";
import type { CallingApp, Context, Ending, LogLevel } from "../../host-bindings/context.ts";
import { GuestMemory } from "../../host-bindings/memory.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import type { Manifest } from "../../manifest/types.ts";
import type { Guest } from "../guest/run-guest.ts";
import type { Program } from "../load/program.ts";
import type { AppMeterData } from "../threads/meters.ts";
import { GuestHeap } from "./heap.ts";
import { Holdings } from "./holdings.ts";
import { LogLimit, MAX_LINE_LENGTH } from "./log-limit.ts";
import type { Machine } from "./machine.ts";

/** An app over its log rate is slowed by this much, so that its allowance can refill. */
const LOG_PENALTY_MICROS = 1000;

/** One run of one app, as host functions see it. */
export class RunningApp implements CallingApp {
  readonly name: string;
  readonly manifest: Manifest;
  readonly dialect: Dialect;
  readonly memory: GuestMemory;
  readonly heap: GuestHeap;
  readonly context: Context;
  protected readonly holdings: Holdings;
  private readonly logLimit = new LogLimit();

  constructor(
    readonly machine: Machine,
    readonly program: Program,
    readonly meter: AppMeterData,
    readonly guest: Guest,
  ) {
    const { board, clock, firmware, apps } = machine;
    this.name = meter.app;
    this.manifest = program.app.manifest;
    this.dialect = program.app.dialect;
    this.memory = new GuestMemory(guest.memory, guest.replies?.buffer);
    this.heap = new GuestHeap(guest.memory, program.memory, meter.gauges, this);
    this.holdings = new Holdings(meter.gauges);
    this.context = { app: this, board, clock, firmware, apps, uptime: () => machine.uptime() };
  }

  log(written: string, level: LogLevel = "info"): number | Wait {
    const { machine } = this;
    const isCut = written.length > MAX_LINE_LENGTH;
    const text = isCut ? `${written.slice(0, MAX_LINE_LENGTH)}…` : written;
    if (!this.logLimit.admit(written.length, machine.clock.micros)) {
      this.warn(
        "logs more than 1 MiB a second, so lines are being dropped",
        "Log less, or wait more.",
      );
      machine.emit({ type: "log-lost", app: this.name, cause: "rate" });
      return sleep(machine.clock, LOG_PENALTY_MICROS, -ERRNO.EAGAIN);
    }
    if (isCut) machine.emit({ type: "log-lost", app: this.name, cause: "length" });
    machine.emit({ type: "log", app: this.name, text, level });
    return 0;
  }

  warn(message: string, remedy?: string): void {
    this.machine.warn(`${this.name}: ${message}`, remedy);
  }

  meets(defect: Defect): boolean {
    const { name, defects } = this.machine.firmware;
    if (!defects.includes(defect)) return false;
    this.warn(`met a defect of firmware ${name}: ${DEFECTS[defect]}`);
    return true;
  }

  allocationFails(): boolean {
    return this.machine.allocationsFail;
  }

  hold(kind: string, release: (ending: Ending) => void): () => void {
    return this.holdings.hold(kind, release);
  }

  onExit(callback: (ending: Ending) => void): void {
    this.holdings.onExit(callback);
  }
}
