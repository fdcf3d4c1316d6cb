import type { Panel } from "../devices/context.ts";
import { andThen } from "../support/eventually.ts";
import { Commands } from "./board/commands.ts";
import { loadProvider } from "./board/load-provider.ts";
import type { LogBook } from "./board/log-book.ts";
import { Machine } from "./board/machine.ts";
import type { EventOf, EventType } from "./events.ts";
import { connect } from "./outside/connections.ts";
import { ServiceHost } from "./outside/service-host.ts";
import type { ServiceContext, ServiceFactory } from "./outside/services.ts";
import type { Report } from "./report.ts";
import { HangError } from "./schedule/hang-watch.ts";
import type { Kernel, KernelBoard } from "./schedule/kernel.ts";
import type { Listener } from "./schedule/outbox.ts";
import type { BoardSetup, Goal, StopReason } from "./setup.ts";

export interface LinkOptions {
  readonly services?: Readonly<Record<string, ServiceFactory>>;
  readonly keepLogLines?: number;
}

/** One board as its users know it: commands go in, and events and reports come out. */
export class BoardLink implements KernelBoard {
  readonly services: ServiceHost;
  private readonly index: number;
  /** Absent until `open` has got that far. */
  private opened?: Machine;
  /** Warnings from before then. */
  private readonly early: [message: string, remedy?: string][] = [];

  constructor(
    readonly client: Kernel,
    readonly setup: BoardSetup,
    private readonly options: LinkOptions,
  ) {
    this.index = client.boards.push(this) - 1;
    this.services = new ServiceHost(this.serviceContext(), options.services);
  }

  /** Makes the board's parts, and installs its apps. */
  async open(): Promise<void> {
    const { setup, client, index } = this;
    const { provider } = setup.hardware;
    const overlay = provider ? await loadProvider(provider) : undefined;
    const connections = await connect(setup, this.services);
    const { keepLogLines } = this.options;
    await client.request(() => {
      this.opened = new Machine(client, index, setup, { connections, overlay, keepLogLines });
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

  get logBook(): LogBook {
    return this.machine.logBook;
  }

  get warnings(): readonly EventOf<"warning">[] {
    return this.machine.warnings.all;
  }

  get isBusy(): boolean {
    return this.machine.apps.busy;
  }

  private get machine(): Machine {
    return this.opened as Machine;
  }

  /** Arguments and results are copied, so that the caller and the board share nothing. */
  async command<Name extends keyof Commands>(
    name: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<Awaited<ReturnType<Commands[Name]>>> {
    const copies = args.map(copyOf);
    const commands = new Commands(this.machine);
    const work = () => andThen(Reflect.apply(commands[name], commands, copies), copyOf);
    return await this.services.andBackground(() => this.client.request(work, name === "send"));
  }

  run(goal: Goal): Promise<StopReason> {
    return this.services.andBackground(() => this.client.run(goal, this.index));
  }

  /** Returns a function that stops the listening. */
  on<Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void): () => void {
    const listeners = this.machine.listeners.get(type) ?? new Set();
    this.machine.listeners.set(type, listeners.add(listener as Listener));
    return () => void listeners.delete(listener as Listener);
  }

  report(): Report {
    const { apps, reports, frames, warnings } = this.machine;
    for (const task of apps.tasks()) task.measure();
    const messages = warnings.all.map(({ message }) => message);
    return reports.build({ timeMs: this.micros / 1000, frames, warnings: messages });
  }

  warn(message: string, remedy?: string): void {
    if (this.opened) this.opened.warn(message, remedy, "host");
    else this.early.push([message, remedy]);
  }

  shutDown(failure: Error | undefined): void {
    const hung = failure instanceof HangError ? (this.opened?.apps.tasks() ?? []) : [];
    this.opened?.shutDown();
    for (const { name } of hung) this.machine.reports.markHung(name);
  }

  disconnect(): Promise<void> {
    return this.services.shutDown();
  }

  private serviceContext(): ServiceContext {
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

function copyOf<Value>(value: Value): Value {
  return typeof value === "object" ? structuredClone(value) : value;
}
