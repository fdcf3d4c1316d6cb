/** The three kinds of real socket, behind one interface. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { ERRNO, type Errno } from "../../devices/errno.ts";
import type { NetworkInput } from "../../devices/sim/network/sockets.ts";
import { codeOf } from "../../support/errors.ts";
import { LOOPBACK } from "./guard.ts";

/** Unsent bytes past which an app's messages stay in its ring. */
const MAX_BACKLOG_BYTES = 256 * 1024;
/** Datagrams that the board has yet to take, past which more are dropped. */
const MAX_IN_FLIGHT = 32;
const MAX_CONNECTIONS = 16;
/** How long a closed stream has to send its last bytes. */
const LINGER_MILLIS = 1000;

export type Tell = (input: NetworkInput) => Promise<unknown>;

export interface Endpoint {
  send?(data: Uint8Array): boolean;
  resume?(): void;
  listen?(): void;
  connect?(address: string, port: number): void;
  close(): Promise<unknown> | undefined;
}

export function errnoOf(error: unknown): Errno {
  const code = codeOf(error) ?? "";
  if (Object.hasOwn(ERRNO, code)) return code as Errno;
  return /^(ENOTFOUND|EAI_|ENETUNREACH|EADDRNOTAVAIL)/.test(code) ? "EHOSTUNREACH" : "EPROTO";
}

/** `connected` is the event that a stream that is still connecting will emit. */
export function streamEndpoint(
  socket: Socket,
  tell: Tell,
  connected?: "connect" | "secureConnect",
): Endpoint {
  let established = connected === undefined;
  socket.setNoDelay();
  if (connected) {
    socket.once(connected, () => {
      established = true;
      void tell({ event: "connected" });
    });
  }
  socket.on("data", (data: Buffer) => {
    socket.pause();
    void tell({ event: "data", data: Uint8Array.from(data) });
  });
  socket.on("end", () => void tell({ event: "closed" }));
  socket.on(
    "error",
    (error) =>
      void tell(established ? { event: "closed" } : { event: "error", errno: errnoOf(error) }),
  );
  return {
    send(data) {
      if (socket.writableLength > MAX_BACKLOG_BYTES) return false;
      if (socket.writable) socket.write(data);
      return true;
    },
    resume: () => socket.resume(),
    close() {
      if (!established || socket.destroyed) return void socket.destroy();
      const timer = setTimeout(() => socket.destroy(), LINGER_MILLIS);
      socket.destroySoon();
      return new Promise((resolve) => socket.once("close", resolve)).then(() =>
        clearTimeout(timer),
      );
    },
  };
}

/** Node cannot bind without listening, so connections are turned away until the app listens too. */
export async function listenerEndpoint(
  port: number,
  onConnection: (socket: Socket) => void,
): Promise<Endpoint & { port: number }> {
  let listening = false;
  const server = createServer({ allowHalfOpen: true }, (socket) =>
    listening ? onConnection(socket) : socket.destroy(),
  );
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, LOOPBACK), "listening");
  // A failed accept, as when the process is out of descriptors, loses that connection only.
  server.on("error", () => undefined);
  return {
    port: (server.address() as AddressInfo).port,
    listen() {
      listening = true;
    },
    close: () => void server.close(),
  };
}

export async function datagramEndpoint(
  address: string | undefined,
  port: number,
  tell: Tell,
): Promise<Endpoint & { port: number }> {
  const socket = createSocket("udp4");
  let inFlight = 0;
  socket.on("message", async (data) => {
    if (inFlight >= MAX_IN_FLIGHT || data.length === 0) return;
    inFlight++;
    await tell({ event: "data", data: Uint8Array.from(data) });
    inFlight--;
  });
  await once(socket.bind(port, address), "listening").catch((error) => {
    socket.close();
    throw error;
  });
  // UDP promises nothing, so a datagram that bounces is no event.
  socket.on("error", () => undefined);
  let sending: Promise<unknown> = Promise.resolve();
  return {
    port: socket.address().port,
    connect(peer, peerPort) {
      socket.connect(peerPort, peer, (error?: Error) => {
        void tell(error ? { event: "error", errno: errnoOf(error) } : { event: "connected" });
      });
    },
    send(data) {
      sending = new Promise((resolve) => socket.send(data, resolve));
      return true;
    },
    close: () => sending.then(() => socket.close()),
  };
}
