import type { Inputs } from "../devices/board.ts";
import type { BoardSetup } from "./setup.ts";

/** What a service is handed. */
export interface ServiceLink {
  readonly setup: BoardSetup;
  /** Brings something from outside to a part. Settles when the part has it, or the run is over. */
  send<Name extends keyof Inputs>(part: Name, input: Inputs[Name]): Promise<unknown>;
  warn(message: string, remedy?: string): void;
  /** Ends the run with this error. */
  fail(error: Error): void;
}

/**
 * Real input and output for one board. It lives on the main thread's event loop, and parts call its
 * methods through `outside.service`.
 */
export interface Service {
  /** The run is over. */
  shutDown?(): void | Promise<void>;
}

export type ServiceFactory = (link: ServiceLink) => Service | Promise<Service>;

/** Each is loaded and made when a part first calls it. */
export const SERVICES: Readonly<Record<string, ServiceFactory>> = {
  mqtt: async (link) => new (await import("./mqtt-client.ts")).MqttClientService(link),
  serial: async (link) => new (await import("./serial/board-service.ts")).BoardService(link),
  uarts: async (link) => new (await import("./serial/uart-service.ts")).UartService(link),
  sockets: async (link) => new (await import("./net/socket-service.ts")).RealSockets(link),
};
