import { createHash, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { guarded, type Listening, listenOnLoopback } from "../../node/net/loopback.ts";
import { messageOf } from "../../support/errors.ts";
import { entryOf } from "../command.ts";
import type { System } from "../system.ts";
import { type Exchange, HttpError, headerOf } from "./exchange.ts";
import { OPEN_ROUTES } from "./routes.ts";
import { UPLOAD_ROUTES } from "./uploads.ts";

/** The firmware gives up on a silent client after this long. */
const SILENCE_MILLIS = 60_000;

type Answer = [status: number, type: string, body: string];

const json = (status: number, value: unknown): Answer => [
  status,
  "application/json",
  JSON.stringify(value),
];

/** Serves the device's HTTP routes. Given a token, the upload routes require it. */
export function serveHttp(system: System, port: number, token?: string): Promise<Listening> {
  const server = createServer(
    guarded(async (request, response) => {
      const [status, type, body] = await answer(system, request, token).catch((error) =>
        json(error instanceof HttpError ? error.status : 500, { error: messageOf(error) }),
      );
      response.statusCode = status;
      // A board serves one request on each connection.
      response.setHeader("Connection", "close");
      // Every profile reports one release, so this is how `akira deploy` knows what will run here.
      response.setHeader("Akira-Firmware", system.firmware.name);
      response.setHeader("Content-Type", type).end(body);
    }),
  );
  return listenOnLoopback(server.setTimeout(SILENCE_MILLIS), port);
}

async function answer(system: System, request: IncomingMessage, token?: string): Promise<Answer> {
  if (request.method === "OPTIONS") return [204, "text/plain", ""];
  const key = `${request.method} ${request.url?.split("?")[0]}`;
  const upload = entryOf(UPLOAD_ROUTES, key);
  const route = upload ?? entryOf(OPEN_ROUTES, key);
  if (!route) return [404, "text/plain", "Not Found"];
  const isGuarded =
    upload || (request.method !== "GET" && system.firmware.features.includes("token-for-control"));
  if (isGuarded && token && !bears({ system, request }, token))
    throw new HttpError(401, "Unauthorized");
  const value = await route({ system, request });
  if (request.method !== "GET") await system.pace.settle();
  return json(200, value);
}

function bears(exchange: Exchange, token: string): boolean {
  const authorization = headerOf(exchange, "Authorization") ?? "";
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(authorization), digest(`Bearer ${token}`));
}
