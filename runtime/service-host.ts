import { SERVICES, type Service, type ServiceFactory, type ServiceLink } from "./services.ts";
import type { ServiceCall } from "./threads/protocol.ts";

/** One board's services. */
export class ServiceHost {
  private readonly running = new Map<string, Promise<Service>>();

  constructor(
    private readonly link: ServiceLink,
    /** These add to the built-in ones, or take their place. */
    private readonly given: Readonly<Record<string, ServiceFactory>> = {},
  ) {}

  /** Those that were given may hold something open already, so they must not wait for a first call. */
  async start(): Promise<void> {
    await Promise.all(Object.keys(this.given).map((name) => this.service(name)));
  }

  async call({ service: name, method, args }: ServiceCall): Promise<unknown> {
    const service = await this.service(name);
    return Reflect.apply(Reflect.get(service, method), service, args);
  }

  async shutDown(): Promise<void> {
    await Promise.allSettled(
      [...this.running.values()].map(async (each) => (await each).shutDown?.()),
    );
  }

  private service(name: string): Promise<Service> {
    const create = this.given[name] ?? SERVICES[name];
    if (!create) throw new Error(`There is no service named '${name}'`);
    const service = this.running.get(name) ?? Promise.resolve(create(this.link));
    this.running.set(name, service);
    return service;
  }
}
