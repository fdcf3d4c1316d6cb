import type { Panel } from "../devices/context.ts";
import type { PowerSupply } from "../devices/power-supply.ts";
import type { Display } from "../devices/sim/console/display/display.ts";
import type { Storage } from "../devices/storage.ts";
import { andThen, type Eventually } from "../support/eventually.ts";
import type { Warn, WarningCode } from "../support/warnings.ts";
import { applyChange, type ChangeResult } from "./board/apply-change.ts";
import type { LogBook } from "./board/log-book.ts";
import { Machine } from "./board/machine.ts";
import type { Change } from "./changes.ts";
import type { EventOf, EventType } from "./events.ts";
import { HangError } from "./hang-error.ts";
import type { Instrument } from "./instrument.ts";
import { ServiceHost } from "./outside/service-host.ts";
import type { ServiceContext, ServiceFactories } from "./outside/services.ts";
import type { Report } from "./report.ts";
import type { Kernel, KernelBoard } from "./schedule/kernel.ts";
import type { Listener } from "./schedule/outbox.ts";
import type { RequestKind } from "./schedule/requests.ts";
import type { BoardSetup, Goal, StopReason } from "./setup.ts";

export interface LinkOptions {
  readonly services?: Partial<ServiceFactories>;
  readonly storage?: Storage;
  readonly instruments?: readonly Instrument[];
  readonly keepLogLines?: number;
}

/** Carries requests from a `Device` to its board, and events and reports back. Private to runtime/. */
export class BoardLink implements KernelBoard {
  readonly services: ServiceHost;
  private readonly index: number;
  /** Undefined until `open` has created the machine. */
  private opened?: Machine;
  /** Warnings that came before the machine existed. */
  private readonly early: Parameters<Warn>[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly setup: BoardSetup,
    private readonly options: LinkOptions,
  ) {
    this.index = kernel.boards.push(this) - 1;
    this.services = new ServiceHost(this.serviceContext(), {
      ...kernel.platform.services,
      ...options.services,
    });
  }

  /** Makes the board's parts, and installs its apps. */
  async open(): Promise<void> {
    const { setup, kernel, index, services } = this;
    const file = setup.hardware.provider;
    const provider = file ? await kernel.platform.loadProvider(file) : undefined;
    const hasPorts = !setup.tape && (setup.serial ?? setup.uarts);
    const serial = hasPorts ? await services.get("serial") : undefined;
    await serial?.connection();
    const { storage, keepLogLines } = this.options;
    const instruments = [...(this.options.instruments ?? [])];
    // It comes last, so that no other pass sees its checks.
    if (setup.sanitize) instruments.push((await import("./sanitizer/index.ts")).sanitizer());
    await kernel.request(() => {
      this.opened = new Machine(kernel, index, setup, {
        services,
        serial,
        provider,
        storage,
        instruments,
        keepLogLines,
      });
      for (const warning of this.early) this.warn(...warning);
      this.opened.apps.provision(setup.apps, setup.installed);
    });
  }

  get micros(): number {
    return this.machine.clock.micros;
  }

  get frames(): number {
    return this.machine.frames;
  }

  get panel(): Panel {
    return this.machine.panel;
  }

  get display(): Pick<Display, "unflushed" | "copyLastFlush" | "skipTo"> {
    return this.machine.parts.display;
  }

  /** Whether anything takes each frame's pixels, as a GIF or a recording does. */
  get isFilmed(): boolean {
    const { listeners } = this.machine;
    return Boolean(listeners.get("screen")?.size || listeners.get("picture")?.size);
  }

  get logBook(): LogBook {
    return this.machine.logBook;
  }

  get warnings(): readonly EventOf<"warning">[] {
    return this.machine.warnings.all;
  }

  get supply(): Readonly<Pick<PowerSupply, "armed" | "cuts">> {
    return this.machine.supply;
  }

  get isBusy(): boolean {
    return this.machine.apps.busy;
  }

  private get machine(): Machine {
    return this.opened as Machine;
  }

  /** Runs an `operation` that changes nothing an app can see. Arguments and results are copied. */
  ask<Args extends unknown[], Result>(
    operation: (machine: Machine, ...args: Args) => Eventually<Result>,
    ...args: Args
  ): Promise<Result> {
    return this.request(operation, args, "read");
  }

  /** Makes a change through the input log. During a run, that is at the end of the present instant. */
  change<Given extends Change>(change: Given): Promise<ChangeResult<Given["action"]>> {
    const kind = change.action === "send" ? "input" : "change";
    return this.request(applyChange, [change], kind) as Promise<ChangeResult<Given["action"]>>;
  }

  send(part: string, input: unknown): Promise<unknown> {
    return this.change({ action: "send", part, input });
  }

  run(goal: Goal): Promise<StopReason> {
    return this.services.andBackground(() => this.kernel.run(goal, this.index));
  }

  /** Returns a function that removes the listener. */
  on<Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void): () => void {
    const listeners = this.machine.listeners.get(type) ?? new Set();
    this.machine.listeners.set(type, listeners.add(listener as Listener));
    return () => void listeners.delete(listener as Listener);
  }

  report(): Report {
    const { apps, reports, frames, warnings } = this.machine;
    for (const task of apps.tasks()) task.measure();
    return reports.build({
      timeMs: this.micros / 1000,
      asleepMs: this.machine.sleep.micros / 1000,
      frames,
      deviceTime: this.setup.deviceTime === true,
      warnings: warnings.all.map(({ message }) => message),
      warningCodes: warnings.all.map(({ code }) => code),
    });
  }

  warn(code: WarningCode, message: string, remedy?: string): void {
    if (this.opened) this.opened.warn(code, message, remedy, "host");
    else this.early.push([code, message, remedy]);
  }

  shutDown(failure: Error | undefined): void {
    const hung = failure instanceof HangError ? (this.opened?.apps.tasks() ?? []) : [];
    this.opened?.shutDown();
    for (const { name } of hung) this.machine.reports.markHung(name);
  }

  disconnect(): Promise<void> {
    return this.services.shutDown();
  }

  private async request<Args extends unknown[], Result>(
    operation: (machine: Machine, ...args: Args) => Eventually<Result>,
    args: Args,
    kind: RequestKind,
  ): Promise<Result> {
    const copies = args.map(copyOf) as Args;
    const work = () => andThen(operation(this.machine, ...copies), copyOf);
    return await this.services.andBackground(() => this.kernel.request(work, kind));
  }

  private serviceContext(): ServiceContext {
    return {
      setup: this.setup,
      // A refused input ends the run. If the run is already closing, the refusal is ignored.
      send: (part, input) => this.send(part, input).catch((error) => void this.kernel.close(error)),
      warn: (code, message, remedy) => this.warn(code, message, remedy),
      fail: (error) => void this.kernel.close(error),
    };
  }
}

function copyOf<Value>(value: Value): Value {
  return typeof value === "object" ? structuredClone(value) : value;
}
