import type { Eventually } from "../../support/eventually.ts";
import type { Service, ServiceContext, ServiceFactory } from "./services.ts";

const SERVICES = {
  mqtt: async (context) => new (await import("./mqtt-client.ts")).MqttClientService(context),
  serial: async (context) => new (await import("./serial/board-service.ts")).BoardService(context),
  uarts: async (context) => new (await import("./serial/uart-service.ts")).UartService(context),
  sockets: async (context) => new (await import("./net/socket-service.ts")).RealSockets(context),
} satisfies Record<string, ServiceFactory>;

type Services = { [Name in keyof typeof SERVICES]: Awaited<ReturnType<(typeof SERVICES)[Name]>> };

/** One board's services. Each is loaded and made when it is first asked for. */
export class ServiceHost {
  private readonly services = new Map<string, Eventually<Service>>();

  constructor(
    private readonly context: ServiceContext,
    /** These take the place of the built-in ones. */
    private readonly given: Readonly<Record<string, ServiceFactory>> = {},
  ) {}

  get<Name extends keyof Services>(name: Name): Eventually<Services[Name]> {
    if (!this.services.has(name)) {
      const create = this.given[name] ?? SERVICES[name];
      const loading = Promise.resolve(create(this.context)).then((service) => {
        this.services.set(name, service);
        return service;
      });
      this.services.set(name, loading);
    }
    return this.services.get(name) as Eventually<Services[Name]>;
  }

  /** Does the work, and then waits for whatever that has made the services begin. */
  async andBackground<Result>(work: () => Promise<Result>): Promise<Result> {
    const before = this.backgroundWork();
    const result = await work();
    for (const each of this.backgroundWork()) if (!before.includes(each)) await each;
    return result;
  }

  private backgroundWork(): Promise<void>[] {
    return [...this.services.values()].flatMap((each) =>
      each instanceof Promise ? [] : (each.backgroundWork ?? []),
    );
  }

  async shutDown(): Promise<void> {
    await Promise.allSettled(
      [...this.services.values()].map(async (each) => (await each).shutDown?.()),
    );
  }
}
