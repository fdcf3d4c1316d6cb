import type { Protocol, SocketService } from "../devices/sim/network/sockets.ts";
import type { ServiceContext } from "../runtime/outside/services.ts";

const REMEDY = "For real sockets, use akira run.";

/** A network with nobody on it. Each failure is an input, so a recording of it replays anywhere. */
export class NoSockets implements SocketService {
  constructor(private readonly context: ServiceContext) {}

  connect(socket: number, _: Protocol, host: string, port: number): void {
    const message = `A page has no sockets, so the connection to ${host}:${port} fails`;
    this.context.warn("absent-in-page", message, REMEDY);
    void this.context.send("network", { socket, event: "error", errno: "EHOSTUNREACH" });
  }

  async bind(_socket: number, _: Protocol, port: number): Promise<number> {
    const message = `A page has no sockets, so nothing can reach the app on port ${port}`;
    this.context.warn("absent-in-page", message, REMEDY);
    return port;
  }

  /** Only a connected socket sends, and none ever is. */
  send(): boolean {
    return false;
  }

  // No socket of the system's lies behind these.
  listen(): void {}
  resume(): void {}
  close(): void {}
}
