import type { Eventually } from "../../support/eventually.ts";
import type { Service, ServiceContext, ServiceFactories, Services } from "./services.ts";

/** One board's services. Each is loaded and created on first use. */
export class ServiceHost {
  private readonly services = new Map<string, Eventually<Service>>();

  constructor(
    private readonly context: ServiceContext,
    private readonly factories: ServiceFactories,
  ) {}

  /** Whether the service has been asked for. */
  has(name: keyof Services): boolean {
    return this.services.has(name);
  }

  get<Name extends keyof Services>(name: Name): Eventually<Services[Name]> {
    if (!this.services.has(name)) {
      const loading = Promise.resolve<Service>(this.factories[name](this.context)).then(
        (service) => {
          this.services.set(name, service);
          return service;
        },
      );
      this.services.set(name, loading);
    }
    return this.services.get(name) as Eventually<Services[Name]>;
  }

  /** Runs `work`, and then waits for any background work that it made the services start. */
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
