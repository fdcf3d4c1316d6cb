import { type Firmware, firmwareNamed } from "../../capabilities/firmware.ts";
import { capabilitiesNamed, type Grant } from "../../capabilities/grant.ts";
import { type Board, type BoardEvent, createParts, type Parts } from "../../devices/board.ts";
import type { Clock } from "../../devices/clock.ts";
import type { Blocking, Part, Wiring } from "../../devices/wiring.ts";
import { type KernelEvent, TOO_MANY_WARNINGS } from "../events.ts";
import type { BoardSetup } from "../setup.ts";
import { BOARD_GAUGE, type BoardMeterData } from "../threads/meters.ts";
import { AppManager } from "./app-manager.ts";
import { assembleBoard } from "./assemble.ts";
import { Camera } from "./camera.ts";
import { CallHistory } from "./history.ts";
import type { Kernel } from "./kernel.ts";
import type { Amendment } from "./load-provider.ts";

/** An app chooses part of some warnings' text, so there is a limit to how many there can be. */
const MAX_WARNINGS = 200;

/** The main thread needs these whoever listens, for its log and its report. */
const ALWAYS_POSTED = ["log", "warning", "app"];

/** One board in the kernel: its parts, its apps and what it tells the outside. */
export class Machine {
  readonly clock: Clock;
  readonly firmware: Firmware;
  readonly withheld: Grant;
  readonly history: CallHistory;
  readonly wiring: Wiring<BoardEvent>;
  readonly parts: Parts;
  readonly board: Board;
  readonly apps = new AppManager(this);
  readonly subscribed = new Set<string>();
  allocationsFail = false;
  private suspensions = new Set<object>();
  private bootedAt = 0;
  private readonly camera = new Camera(this);
  private readonly warned = new Set<string>();

  constructor(
    readonly kernel: Kernel,
    readonly index: number,
    readonly setup: BoardSetup,
    readonly meter: BoardMeterData,
    amend: Amendment = (parts) => parts,
  ) {
    this.clock = kernel.scheduler.clock;
    this.firmware = firmwareNamed(setup.firmware);
    this.withheld = capabilitiesNamed(setup.deny);
    this.history = new CallHistory(this.clock);
    this.wiring = this.wire();
    this.parts = amend(createParts(this.wiring), this.wiring);
    this.board = assembleBoard(this);
  }

  get suspended(): boolean {
    return this.suspensions.size > 0;
  }

  uptime(): number {
    return this.clock.micros - this.bootedAt;
  }

  emit(event: KernelEvent | BoardEvent): void {
    this.kernel.scheduler.noteEvent(event.type);
    if (!this.subscribed.has(event.type) && !ALWAYS_POSTED.includes(event.type)) return;
    this.kernel.link.postEvent(this.index, { micros: this.clock.micros, ...event });
  }

  warn(message: string, remedy?: string): void {
    if (this.warned.has(message) || this.warned.size > MAX_WARNINGS) return;
    const isOver = this.warned.add(message).size > MAX_WARNINGS;
    this.emit({
      type: "warning",
      ...(isOver ? { message: TOO_MANY_WARNINGS } : { message, remedy }),
    });
  }

  reboot(reason: string): void {
    this.apps.stopAll("INSTALLED");
    for (const part of this.allParts()) part.reset?.();
    this.suspensions = new Set();
    this.bootedAt = this.clock.micros;
    this.emit({ type: "reboot", reason });
    this.apps.boot();
  }

  shutDown(): void {
    this.apps.stopAll("STOPPED");
    for (const part of this.allParts()) part.shutDown?.();
  }

  private allParts(): Part[] {
    return Object.values(this.parts);
  }

  private wire(): Wiring<BoardEvent> {
    const { kernel, setup, meter } = this;
    const { scheduler, world } = kernel;
    const { width, height, pixels } = meter;
    return {
      world,
      clock: this.clock,
      hardware: setup.hardware,
      random: world.random.fork(`board ${this.index}`),
      repeatable: scheduler.pacer.mode !== "real",
      panel: { width, height, pixels, present: () => this.countFrame() },
      outside: {
        service: (name) => this.service(name),
        holdRealTime: () => scheduler.pacer.hold(),
      },
      dataFolder: setup.dataFolder,
      mqttUrl: setup.mqttUrl,
      offline: setup.offline,
      uptime: () => this.uptime(),
      emit: (event) => this.emit(event),
      warn: (message, remedy) => this.warn(message, remedy),
      reboot: (reason) => scheduler.defer(() => this.reboot(reason)),
      suspendApps: () => {
        const suspension = {};
        this.suspensions.add(suspension);
        scheduler.interrupted = true;
        return () => void this.suspensions.delete(suspension);
      },
    };
  }

  private countFrame(): void {
    const { gauges } = this.meter;
    const count = (gauges[BOARD_GAUGE.frames] ?? 0) + 1;
    gauges[BOARD_GAUGE.frames] = count;
    this.emit({ type: "frame", count });
    this.camera.onFrame();
    this.kernel.scheduler.noteFrame(this.index, count);
  }

  private service<Service>(service: string): Blocking<Service> {
    const get =
      (_: object, method: string) =>
      (...args: unknown[]): unknown =>
        this.kernel.link.callService({ board: this.index, service, method, args });
    return new Proxy({}, { get }) as Blocking<Service>;
  }
}
