import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { posix } from "node:path";
import { MAX_APP_BYTES } from "../../manifest/module-file.ts";
import { packagePath } from "../../node/package.ts";
import type { Delivery } from "../../shell/installer.ts";
import { AkiraError } from "../../support/errors.ts";
import { MAX_JSON_BYTES } from "../../support/json.ts";
import { formatBytes } from "../../support/units.ts";
import type { ViewerSession } from "../session.ts";
import type { Route } from "./server.ts";

function asset(file: string, type: string): Route {
  return async () => ({ type, body: await readFile(packagePath("dist/page", file)) });
}

/** `current` gives the scene on show. */
export function routesFor(current: () => ViewerSession): Map<string, Route> {
  const download =
    (suffix: string, type: string, make: (scene: ViewerSession) => Promise<Uint8Array>): Route =>
    async () => {
      const scene = current();
      return { type, file: scene.stem + suffix, body: await make(scene) };
    };
  return new Map(
    Object.entries<Route>({
      "GET ": asset("index.html", "text/html; charset=utf-8"),
      "GET page.js": asset("page.js", "text/javascript; charset=utf-8"),
      "GET page.css": asset("page.css", "text/css; charset=utf-8"),
      "GET icon.svg": asset("icon.svg", "image/svg+xml"),
      "GET screenshot": download(".png", "image/png", (scene) => scene.screenshot()),
      async "GET test"() {
        const { file, text } = await current().scenario();
        return { type: "application/yaml", file, body: text };
      },
      "POST gif": download(".gif", "image/gif", (scene) => scene.finishFilm()),
      async "GET file"(query) {
        const path = query.get("path") ?? "";
        const body = await current().readFile(query.get("app") ?? "", path);
        return { type: "application/octet-stream", file: posix.basename(path), body };
      },
      async "POST app"(query, request) {
        const delivery = await receive(query, request);
        const notice = await current().host.load(delivery);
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
  if (appBytes > MAX_APP_BYTES || sidecarBytes > MAX_JSON_BYTES) {
    throw new AkiraError(
      `${file} is too large`,
      `An app takes up to ${formatBytes(MAX_APP_BYTES)}, and its manifest ${formatBytes(MAX_JSON_BYTES)}.`,
    );
  }
  const body = Buffer.concat(await request.toArray());
  const sidecar = sidecarBytes > 0 ? body.subarray(appBytes) : undefined;
  return { file, bytes: body.subarray(0, appBytes), sidecar };
}
