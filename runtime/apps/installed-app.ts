import type { Parts } from "../../devices/board.ts";
import type { Alarm } from "../../devices/clock.ts";
import type { Storage } from "../../devices/storage.ts";
import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import type { AppState, AppSummary } from "../../host-bindings/context.ts";
import type { AppExit } from "../events.ts";
import type { Instrument } from "../instrument.ts";
import type { Program } from "../load/program.ts";
import type { Platform } from "../platform.ts";
import type { ReportBuilder } from "../report.ts";
import type { TaskHost } from "../task/host.ts";
import { AppMeter } from "../task/meter.ts";
import { Task } from "../task/task.ts";
import { Usage } from "../usage.ts";

/** The firmware's restart policy. */
const MAX_CRASHES = 3;
const RESTART_DELAY_MICROS = 1_000_000;

/**
 * How long an app stays installed. `given`: for this run. `kept`: in the data folder, if any.
 * `once`: until it ends.
 */
export type Persistence = "given" | "kept" | "once";

/** A board, as its app manager sees it. */
export interface AppHost extends TaskHost {
  readonly platform: Platform;
  readonly storage: Storage | undefined;
  readonly instruments: readonly Instrument[];
  readonly parts: Parts;
  readonly reports: ReportBuilder;
}

export interface AppOwner {
  announce(app: InstalledApp, end?: AppExit): void;
  /** Starts the app, or warns why it cannot. */
  tryStart(name: string): void;
}

/** One slot of the app manager: an app and its state. */
export class InstalledApp {
  state: AppState = "INSTALLED";
  crashes = 0;
  autoRestart = false;
  task?: Task;
  private restart?: Alarm;
  private startedAt = Number.NEGATIVE_INFINITY;
  private stateAfterStop: AppState = "STOPPED";
  readonly meter: AppMeter;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly program: Program,
    readonly persistence: Persistence,
    private readonly host: AppHost,
    private readonly owner: AppOwner,
  ) {
    const names = program.imports.map((each) => each.name);
    const usage = new Usage(host.firmware.engine.stackBytes);
    this.meter = new AppMeter(name, program.app.manifest.memory_quota, names, usage);
    host.reports.add(this.meter);
  }

  get busy(): boolean {
    return this.task !== undefined || this.restart !== undefined;
  }

  summary(): AppSummary {
    const { id, name, state, crashes, autoRestart } = this;
    const { manifest, wasm } = this.program.app;
    return { id, name, state, crashes, autoRestart, version: manifest.version, size: wasm.length };
  }

  start(): void {
    const now = this.host.clock.micros;
    this.cancelRestart();
    if (this.state === "FAILED") this.crashes = 0;
    this.startedAt = this.startedAt >= now ? now + CALL_COSTS.start.micros : now;
    this.task = new Task(this.host, this.program, this.meter, (end) => this.ended(end));
    this.task.block({ until: this.startedAt, otherwise: 0 });
    this.state = "RUNNING";
    this.owner.announce(this);
  }

  /** Lets the next start take effect at once, however recent the last. */
  forgetStart(): void {
    this.startedAt = Number.NEGATIVE_INFINITY;
  }

  stop(state: AppState = "STOPPED"): void {
    this.cancelRestart();
    this.stateAfterStop = state;
    this.task?.stop();
  }

  private ended(end: AppExit): void {
    const { clock } = this.host;
    this.task = undefined;
    this.state = { stopped: this.stateAfterStop, returned: "STOPPED", trapped: "ERROR" }[
      end.ending
    ] as AppState;
    if (end.ending === "trapped" && this.autoRestart) {
      if (++this.crashes >= MAX_CRASHES) this.state = "FAILED";
      else {
        this.restart = clock.at(clock.micros + RESTART_DELAY_MICROS, () => {
          this.restart = undefined;
          this.owner.tryStart(this.name);
        });
      }
    }
    this.owner.announce(this, end);
  }

  private cancelRestart(): void {
    this.restart?.cancel();
    this.restart = undefined;
  }
}
