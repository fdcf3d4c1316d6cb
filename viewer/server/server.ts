import { randomBytes, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";
import { guarded, isOwnRequest, LOOPBACK, listenOnLoopback } from "../../node/net/loopback.ts";
import { AkiraError, withRemedy } from "../../support/errors.ts";
import { MAX_MESSAGE_BYTES } from "../protocol.ts";

export const MAX_TABS = 16;

export interface Reply {
  readonly type: string;
  readonly body: string | Uint8Array;
  /** Makes the browser save the response under this name. */
  readonly file?: string;
}

export type Route = (query: URLSearchParams, request: IncomingMessage) => Reply | Promise<Reply>;

export interface PageServer {
  readonly url: string;
  close(): void;
}

const HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'",
    ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
    ...["base-uri", "form-action", "frame-ancestors"].map((directive) => `${directive} 'none'`),
    "require-trusted-types-for 'script'",
  ].join("; "),
  "Cache-Control": "no-store",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  // Not `no-referrer`, under which the page's own uploads would come from the origin `null`.
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

const plain = (body: string): Reply => ({ type: "text/plain; charset=utf-8", body });

const NOT_FOUND = plain("Not found. Use the whole address that akira printed.");

/** Serves `routes`, keyed as `GET name`, and sockets, all under a secret folder on loopback. */
export async function servePage(
  routes: ReadonlyMap<string, Route>,
  onSocket: (socket: WebSocket) => void,
): Promise<PageServer> {
  const folder = `/${randomBytes(16).toString("base64url")}/`;

  async function answer(request: IncomingMessage): Promise<[status: number, reply: Reply]> {
    const [name, query] = within(folder, request)?.split("?") ?? [];
    const route = name === undefined ? undefined : routes.get(`${request.method} ${name}`);
    if (!route) return [404, NOT_FOUND];
    try {
      return [200, await route(new URLSearchParams(query), request)];
    } catch (error) {
      return [error instanceof AkiraError ? 422 : 500, plain(withRemedy(error))];
    }
  }

  const server = createServer(
    guarded(async (request, response) => {
      const [status, { type, body, file }] = await answer(request);
      // What is left of a refused upload is not read.
      if (status !== 200) response.setHeader("Connection", "close");
      if (file !== undefined) {
        response.setHeader("Content-Disposition", `attachment; filename*=UTF-8''${encoded(file)}`);
      }
      response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
    }),
  );
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  server.on("upgrade", (request, socket, head) => {
    const isWelcome = isOwnRequest(request) && within(folder, request) === "socket";
    if (isWelcome && sockets.clients.size < MAX_TABS) {
      return sockets.handleUpgrade(request, socket, head, onSocket);
    }
    socket.on("error", () => socket.destroy());
    socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
  });
  const { port, close } = await listenOnLoopback(server, 0);
  return { url: `http://${LOOPBACK}:${port}${folder}`, close };
}

/** Returns what follows the secret folder in the request's address, if it starts with that. */
function within(folder: string, { url = "" }: IncomingMessage): string | undefined {
  const [given, wanted] = [Buffer.from(url.slice(0, folder.length)), Buffer.from(folder)];
  const matches = given.length === wanted.length && timingSafeEqual(given, wanted);
  return matches ? url.slice(folder.length) : undefined;
}

function encoded(file: string): string {
  return Buffer.from(file).toString("hex").replace(/../g, "%$&");
}
