import { lookup } from "node:dns/promises";
import { connect, isIPv4, type Socket } from "node:net";
import { DeviceError } from "../../devices/errno.ts";
import type { Protocol, SocketService } from "../../devices/sim/network/sockets.ts";
import type { Service, ServiceContext } from "../../runtime/outside/services.ts";
import { messageOf } from "../../support/errors.ts";
import {
  datagramEndpoint,
  type Endpoint,
  errnoOf,
  listenerEndpoint,
  streamEndpoint,
  type Tell,
} from "./endpoints.ts";
import { approve, Forbidden, isLoopback, LOOPBACK, type Resolver } from "./guard.ts";

export interface Destination {
  readonly address: string;
  readonly port: number;
  /** The host as the app wrote it, to check a certificate against. */
  readonly host: string;
  readonly secure: boolean;
}

/** The two ways out of the machine, so that the guard can be tested with neither. */
export interface Internet {
  readonly resolve: Resolver;
  connect(destination: Destination): Promise<Socket>;
}

const REAL_INTERNET: Internet = {
  resolve: async (name) => (await lookup(name, { family: 4 })).address,
  async connect({ address, port, host, secure }) {
    const options = { host: address, port, allowHalfOpen: true };
    if (!secure) return connect(options);
    return (await import("node:tls")).connect({
      ...options,
      servername: isIPv4(host) ? undefined : host,
    });
  },
};

/** One board's real sockets. */
export class RealSockets implements SocketService, Service {
  private readonly endpoints = new Map<number, Endpoint>();
  /** The sockets whose address is still being resolved and approved. */
  private readonly dialling = new Set<number>();
  private readonly lingering = new Set<Promise<unknown>>();
  private lastAccepted = 0;

  constructor(
    private readonly context: ServiceContext,
    private readonly internet: Internet = REAL_INTERNET,
  ) {}

  connect(id: number, protocol: Protocol, host: string, port: number): void {
    this.dialling.add(id);
    this.dial(id, protocol, host, port).catch((error) => {
      const forbidden = error instanceof Forbidden;
      if (forbidden) {
        this.context.warn(
          "connection-refused",
          `A connection to ${host}:${port} was refused: ${error.message}`,
          error.remedy,
        );
      }
      void this.teller(id)({ event: "error", errno: forbidden ? "EACCES" : errnoOf(error) });
    });
  }

  async bind(id: number, protocol: Protocol, port: number): Promise<number> {
    try {
      const endpoint = await (protocol === "udp"
        ? datagramEndpoint(LOOPBACK, port, this.teller(id))
        : listenerEndpoint(port, (socket) => this.admit(id, socket)));
      this.endpoints.set(id, endpoint);
      return endpoint.port;
    } catch (error) {
      this.context.warn(
        "listen-failed",
        `An app could not take port ${port}: ${messageOf(error)}`,
        "Free the port, or use another.",
      );
      throw new DeviceError(errnoOf(error));
    }
  }

  listen(id: number): void {
    this.endpoints.get(id)?.listen?.();
  }

  send(id: number, data: Uint8Array): boolean {
    return this.endpoints.get(id)?.send?.(data) ?? false;
  }

  resume(id: number): void {
    this.endpoints.get(id)?.resume?.();
  }

  close(id: number): void {
    this.dialling.delete(id);
    this.replace(id, undefined);
  }

  async shutDown(): Promise<void> {
    for (const id of [...this.endpoints.keys(), ...this.dialling]) this.close(id);
    await Promise.all(this.lingering);
  }

  private async dial(id: number, protocol: Protocol, host: string, port: number): Promise<void> {
    const address = await approve(host, port, this.context.setup.allowNet, this.internet.resolve);
    if (!this.dialling.has(id)) return;
    const tell = this.teller(id);
    const endpoint =
      protocol === "udp"
        ? (this.endpoints.get(id) ??
          (await datagramEndpoint(isLoopback(address) ? LOOPBACK : undefined, 0, tell)))
        : await this.openStream({ address, port, host, secure: protocol === "tls" }, tell);
    this.replace(id, endpoint);
    if (this.dialling.delete(id)) endpoint.connect?.(address, port);
    else this.close(id);
  }

  private async openStream(destination: Destination, tell: Tell): Promise<Endpoint> {
    const { secure, host, port } = destination;
    const socket = await this.internet.connect(destination);
    socket.once("error", (error) => {
      if (!secure || errnoOf(error) !== "EPROTO") return;
      this.context.warn(
        "tls-failed",
        `TLS with ${host}:${port} failed: ${error.message}`,
        "To trust a CA of your own, set NODE_EXTRA_CA_CERTS.",
      );
    });
    return streamEndpoint(socket, tell, secure ? "secureConnect" : "connect");
  }

  private admit(listener: number, socket: Socket): void {
    const accepted = --this.lastAccepted;
    void this.teller(listener)({ event: "accepted", accepted });
    this.endpoints.set(accepted, streamEndpoint(socket, this.teller(accepted)));
  }

  private replace(id: number, endpoint: Endpoint | undefined): void {
    const old = this.endpoints.get(id);
    if (endpoint) this.endpoints.set(id, endpoint);
    else this.endpoints.delete(id);
    const closing = old === endpoint ? undefined : old?.close();
    if (!closing) return;
    this.lingering.add(closing);
    void closing.finally(() => this.lingering.delete(closing));
  }

  private teller(socket: number): Tell {
    return (input) => this.context.send("network", { ...input, socket });
  }
}
