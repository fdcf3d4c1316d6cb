import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import type { Delivery } from "../../manifest/types.ts";
import { packagePath } from "../../node/package.ts";
import { AkiraError } from "../../support/errors.ts";
import { checkDeliverySize } from "../deliveries.ts";
import { DOWNLOADS, type DownloadName } from "../downloads.ts";
import type { Timeline } from "../rewind/timeline.ts";
import type { Route } from "./server.ts";

function asset(file: string, type: string): Route {
  return async () => ({ type, body: await readFile(packagePath("dist/page", file)) });
}

/** `current` returns the run on show. */
export function routesFor(current: () => Timeline): Map<string, Route> {
  const download =
    (name: DownloadName): Route =>
    (query) =>
      DOWNLOADS[name](current(), query);
  return new Map(
    Object.entries<Route>({
      "GET ": asset("index.html", "text/html; charset=utf-8"),
      "GET page.js": asset("page.js", "text/javascript; charset=utf-8"),
      "GET page.css": asset("page.css", "text/css; charset=utf-8"),
      "GET icon.svg": asset("icon.svg", "image/svg+xml"),
      "GET screenshot": download("screenshot"),
      "GET test": download("test"),
      "GET file": download("file"),
      "POST gif": download("gif"),
      async "GET picture"(query) {
        const { pictures } = current().present.script ?? {};
        if (!pictures) throw new AkiraError("No screen has failed a scenario");
        const picture = query.get("of") === "expected" ? pictures.expected : pictures.seen;
        return { type: "image/png", body: await picture.toPng() };
      },
      async "POST app"(query, request) {
        const delivery = await receive(query, request);
        const notice = await current().present.host.load(delivery);
        return { type: "application/json", body: JSON.stringify(notice) };
      },
    }),
  );
}

/** The body is the app, and then as many bytes of its manifest as `sidecar` says. */
async function receive(query: URLSearchParams, request: IncomingMessage): Promise<Delivery> {
  const file = (query.get("file") ?? "").replace(/^.*[\\/]/s, "").slice(0, 255) || "app.wasm";
  const length = Number(request.headers["content-length"]);
  const sidecarBytes = Number(query.get("sidecar") ?? 0);
  const appBytes = length - sidecarBytes;
  if (!Number.isInteger(appBytes) || appBytes < 0 || sidecarBytes < 0) {
    throw new AkiraError(`${file} came without its length`);
  }
  checkDeliverySize(file, appBytes, sidecarBytes);
  const body = Buffer.concat(await request.toArray());
  const sidecar = sidecarBytes > 0 ? body.subarray(appBytes) : undefined;
  return { file, bytes: body.subarray(0, appBytes), sidecar };
}
