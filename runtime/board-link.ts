import type { BoardOptions } from "./boot.ts";
import type { DeviceEvent, EventOf, EventType } from "./events.ts";
import type { Commands } from "./kernel/commands.ts";
import { LogBook } from "./log-book.ts";
import { Ledger, type Report } from "./report.ts";
import { ServiceHost } from "./service-host.ts";
import type { ServiceLink } from "./services.ts";
import type { BoardSetup, Goal, StopReason } from "./setup.ts";
import { type BoardPeer, HangError, type KernelClient } from "./threads/kernel-client.ts";
import { type AppMeterData, BOARD_GAUGE, type BoardMeterData } from "./threads/meters.ts";
import type { ServiceCall } from "./threads/protocol.ts";

const MAX_WARNINGS = 1000;

type Listener = (event: DeviceEvent) => void;

/** One board as the main thread knows it: commands go in, and what comes out is kept or passed on. */
export class BoardLink implements BoardPeer {
  readonly logBook: LogBook;
  readonly ledger = new Ledger();
  readonly warnings: EventOf<"warning">[] = [];
  readonly services: ServiceHost;
  readonly meter: BoardMeterData;
  private readonly listeners = new Map<string, Set<Listener>>();

  constructor(
    readonly client: KernelClient,
    private readonly index: number,
    readonly setup: BoardSetup,
    options: Pick<BoardOptions, "services" | "keepLogLines">,
  ) {
    this.meter = client.meters[index] as BoardMeterData;
    this.logBook = new LogBook(options.keepLogLines);
    this.services = new ServiceHost(this.serviceLink(), options.services);
    client.peers[index] = this;
  }

  get micros(): number {
    return this.meter.gauges[BOARD_GAUGE.micros] ?? 0;
  }

  get frames(): number {
    return this.meter.gauges[BOARD_GAUGE.frames] ?? 0;
  }

  command<Name extends keyof Commands>(
    name: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<ReturnType<Commands[Name]>> {
    return this.client.request(this.index, name, args) as Promise<ReturnType<Commands[Name]>>;
  }

  run(goal: Goal): Promise<StopReason> {
    return this.client.request(this.index, "run", [goal]) as Promise<StopReason>;
  }

  on<Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void): () => void {
    const listeners = this.listeners.get(type) ?? new Set();
    // A closed device has no more events, so there is nothing to report if this fails.
    const subscribe = (wanted: boolean): void =>
      void this.command("subscribe", type, wanted).catch(() => undefined);
    if (listeners.size === 0) subscribe(true);
    this.listeners.set(type, listeners.add(listener as Listener));
    return () => {
      if (listeners.delete(listener as Listener) && listeners.size === 0) subscribe(false);
    };
  }

  report(): Report {
    const warnings = this.warnings.map(({ message }) => message);
    return this.ledger.report({ timeMs: this.micros / 1000, frames: this.frames, warnings });
  }

  warn(message: string, remedy?: string): void {
    if (this.warnings.some((earlier) => earlier.message === message)) return;
    this.onEvent({ type: "warning", micros: this.micros, message, remedy });
  }

  onEvent(event: DeviceEvent): void {
    if (event.type === "log") this.logBook.add(event.text);
    else if (event.type === "app") this.ledger.note(event);
    else if (event.type === "warning" && this.warnings.length < MAX_WARNINGS) {
      this.warnings.push(event);
    }
    for (const listener of this.listeners.get(event.type) ?? []) listener(event);
  }

  onMeter(meter: AppMeterData): void {
    this.ledger.add(meter);
  }

  callService(call: ServiceCall): Promise<unknown> {
    return this.services.call(call);
  }

  shutDown(): Promise<void> {
    this.ledger.abandon(this.client.failure instanceof HangError ? "hung" : "stopped");
    return this.services.shutDown();
  }

  private serviceLink(): ServiceLink {
    return {
      setup: this.setup,
      // A refused input ends the run. Once it is closing anyway, this does nothing.
      send: (part, input) =>
        this.command("send", part, input).catch((error) => void this.client.close(error)),
      warn: (message, remedy) => this.warn(message, remedy),
      fail: (error) => void this.client.close(error),
    };
  }
}
