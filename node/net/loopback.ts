/** Servers that only this machine's user can reach: no other host, no web page and no guest. */
import { once } from "node:events";
import type { IncomingMessage, RequestListener } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import { claimOwnPort } from "./own-ports.ts";

export const LOOPBACK = "127.0.0.1";

const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use",
  EACCES: "permission denied",
};

export interface Listening {
  readonly port: number;
  /** Stops listening, and ends every connection. */
  close(): void;
}

/** Listens on a loopback port. Port 0 picks any that is free. */
export async function listenOnLoopback(server: Server, wanted: number): Promise<Listening> {
  try {
    await once(server.listen(wanted, LOOPBACK), "listening");
  } catch (error) {
    const cause = CAUSES[codeOf(error) ?? ""] ?? messageOf(error);
    const remedy = "Choose another port, or 0 for any that is free.";
    throw new AkiraError(`Cannot listen on ${LOOPBACK}:${wanted}: ${cause}`, remedy, "device");
  }
  const { port } = server.address() as AddressInfo;
  const release = claimOwnPort(port);
  const sockets = new Set<Socket>();
  server.on("connection", (socket) =>
    sockets.add(socket.on("close", () => sockets.delete(socket))),
  );
  return {
    port,
    close() {
      server.close(release);
      for (const socket of sockets) socket.destroy();
    },
  };
}

/**
 * False for what another site's page makes a browser send: `Origin` gives it away, or `Host` when
 * the site has pointed its own name at loopback. Check a WebSocket's upgrade with it too.
 */
export function isOwnRequest({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return OWN_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
}

/** Answers 403 to every request that is not our own. */
export function guarded(listener: RequestListener): RequestListener {
  return (request, response) => {
    if (isOwnRequest(request)) return listener(request, response);
    response.writeHead(403, { "Content-Type": "application/json", Connection: "close" });
    response.end('{"error":"Foreign Host or Origin"}');
  };
}
