import { type Firmware, firmwareNamed } from "../../capabilities/firmware.ts";
import { capabilitiesNamed, type Grant } from "../../capabilities/grant.ts";
import { type Board, type BoardEvent, createParts, type Parts } from "../../devices/board.ts";
import type { Clock } from "../../devices/clock.ts";
import type { Panel, Part, PeripheralContext } from "../../devices/context.ts";
import { screenSize } from "../../devices/hardware.ts";
import { PowerSupply } from "../../devices/power-supply.ts";
import { type Provider, withProvided } from "../../devices/provider.ts";
import type { Storage } from "../../devices/storage.ts";
import { Workload } from "../../devices/workload.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { AppHost } from "../apps/installed-app.ts";
import { AppManager } from "../apps/manager.ts";
import type { KernelEvent } from "../events.ts";
import { CallFaults } from "../gate/call-faults.ts";
import { CallHistory } from "../gate/history.ts";
import { TraceFilter } from "../gate/trace-filter.ts";
import type { Instrument } from "../instrument.ts";
import type { ServiceHost } from "../outside/service-host.ts";
import type { SerialService } from "../outside/services.ts";
import type { Platform } from "../platform.ts";
import { ReportBuilder } from "../report.ts";
import type { Kernel } from "../schedule/kernel.ts";
import type { Listener } from "../schedule/outbox.ts";
import type { Scheduler } from "../schedule/scheduler.ts";
import type { BoardSetup } from "../setup.ts";
import { BoardSleep } from "../task/board-sleep.ts";
import { Task } from "../task/task.ts";
import { assembleBoard } from "./assemble.ts";
import { Camera } from "./camera.ts";
import { LogBook } from "./log-book.ts";
import { type WarningSource, Warnings } from "./warnings.ts";

export interface MachineOptions {
  readonly services: ServiceHost;
  readonly serial?: SerialService;
  readonly provider?: Provider;
  readonly storage?: Storage;
  readonly instruments?: readonly Instrument[];
  readonly keepLogLines?: number;
}

/** One board in the kernel: its parts, its apps and its event listeners. */
export class Machine implements AppHost {
  readonly platform: Platform;
  readonly storage: Storage | undefined;
  readonly instruments: readonly Instrument[];
  readonly scheduler: Scheduler;
  readonly clock: Clock;
  readonly firmware: Firmware;
  readonly withheld: Grant;
  readonly history: CallHistory;
  readonly traceFilter: TraceFilter;
  readonly panel: Panel;
  readonly workload: Workload;
  readonly cpu = { freeAt: 0 };
  readonly context: PeripheralContext<BoardEvent>;
  readonly parts: Parts;
  readonly board: Board;
  readonly apps = new AppManager(this);
  readonly reports = new ReportBuilder();
  readonly logBook: LogBook;
  readonly warnings = new Warnings();
  readonly supply = new PowerSupply({
    onChange: (change) => this.emit({ type: "flash", ...change }),
    // The app is suspended as its call returns, and is never resumed.
    onCut: () => this.scheduler.defer(() => this.cutPower()),
  });
  /** Keyed by the type of event. */
  readonly listeners = new Map<string, Set<Listener>>();
  frames = 0;
  allocationsFail = false;
  readonly callFaults = new CallFaults();
  readonly sleep: BoardSleep;
  private bootedAt: number;
  private readonly camera: Camera;

  constructor(
    readonly kernel: Kernel,
    readonly index: number,
    readonly setup: BoardSetup,
    { services, serial, provider, storage, instruments = [], keepLogLines }: MachineOptions,
  ) {
    this.platform = kernel.platform;
    this.storage = storage;
    this.bootedAt = -setup.uptimeMicros;
    this.instruments = instruments;
    this.scheduler = kernel.scheduler;
    this.clock = kernel.scheduler.clock;
    this.sleep = new BoardSleep(this.clock);
    this.firmware = firmwareNamed(setup.firmware);
    this.withheld = capabilitiesNamed(setup.deny);
    this.history = new CallHistory(this.clock);
    this.traceFilter = new TraceFilter(this.history);
    this.logBook = new LogBook(keepLogLines);
    const { width, height } = screenSize(setup.hardware);
    const pixels = new Uint16Array(width * height);
    this.panel = { width, height, pixels, present: (sent) => this.countFrame(sent) };
    this.workload = new Workload(setup.hardware);
    this.camera = new Camera(this.clock, () => this.emit({ type: "picture", pixels }));
    this.context = this.wire(services);
    const parts = createParts(this.context);
    this.parts = provider ? withProvided(parts, provider, this.context) : parts;
    this.board = assembleBoard(this.parts, this.context, setup, serial);
  }

  uptime(): number {
    return this.clock.micros - this.bootedAt;
  }

  emit(event: KernelEvent | BoardEvent, slot?: number): void {
    this.scheduler.noteEvent(event.type);
    if (event.type === "log") this.logBook.add(event.text);
    else if (event.type === "app") this.reports.note(event);
    const listeners = this.listeners.get(event.type);
    if (listeners?.size) this.kernel.post({ micros: this.clock.micros, ...event }, listeners, slot);
  }

  /** Emits a warning, once for each distinct message. */
  warn(code: WarningCode, message: string, remedy?: string, source: WarningSource = "app"): void {
    const { micros } = this.clock;
    const warning = this.warnings.add({ type: "warning", micros, code, message, remedy }, source);
    if (warning) this.emit(warning);
  }

  reboot(reason: string): void {
    this.apps.stopAll("INSTALLED");
    for (const part of this.allParts()) part.reset?.();
    this.sleep.end();
    this.cpu.freeAt = 0;
    this.bootedAt = this.clock.micros;
    this.emit({ type: "reboot", reason });
    this.apps.boot();
  }

  cutPower(): void {
    for (const part of this.allParts()) part.losePower?.();
    this.supply.restore();
    this.apps.forgetStarts();
    this.reboot("power cut");
  }

  shutDown(): void {
    this.apps.stopAll("STOPPED");
    for (const part of this.allParts()) part.shutDown?.();
  }

  private allParts(): Part[] {
    return Object.values(this.parts);
  }

  private wire(services: ServiceHost): PeripheralContext<BoardEvent> {
    const { kernel, setup, scheduler } = this;
    return {
      world: kernel.world,
      clock: this.clock,
      hardware: setup.hardware,
      random: kernel.world.random.fork(`board ${this.index}`),
      repeatable: !scheduler.isRealTime,
      panel: this.panel,
      workload: this.workload,
      outside: {
        sockets: () => services.get("sockets"),
        mqtt: () => services.get("mqtt"),
        holdRealTime: () => scheduler.pacer.hold(),
      },
      storage: this.storage,
      supply: this.supply,
      cryptography: this.platform.cryptography,
      mqttUrl: setup.mqttUrl,
      offline: setup.offline,
      uptime: () => this.uptime(),
      emit: (event) => this.emit(event),
      warn: (code, message, remedy) => this.warn(code, message, remedy),
      reboot: (reason) =>
        scheduler.defer(() => {
          this.parts.files.loseUnclosed(`the reboot (${reason})`);
          this.reboot(reason);
        }),
      suspendApps: () => {
        const resume = this.sleep.begin();
        scheduler.interrupt();
        return resume;
      },
    };
  }

  /** A frame is the running app's. One that the display's timer flushes is of the app that drew last. */
  private countFrame(sent: number): void {
    const author = this.scheduler.running ?? this.parts.display.painter;
    if (author instanceof Task) author.noteFrame(sent);
    this.emit({ type: "frame", count: ++this.frames });
    if (this.listeners.get("picture")?.size) this.camera.onFrame();
    this.scheduler.noteFrame(this.index, this.frames);
  }
}
