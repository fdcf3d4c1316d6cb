import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { ERRNO } from "../../devices/errno.ts";
import { scoped } from "../../support/scoped.ts";
import { install } from "../installer.ts";
import type { System } from "../system.ts";
import { type Exchange, HttpError, headerOf, nameIn, type Route, step } from "./exchange.ts";

const MAX_UPLOADS = 2;
const MAX_FIRMWARE_BYTES = 2 * 1024 * 1024;
const REBOOT_DELAY_MILLIS = 3000;

/** MCUboot's image header. */
const IMAGE = { magic: 0x96f3b83d, versionAt: 20, bytes: 32 } as const;

const uploadsTo = scoped((_: System) => new Set<IncomingMessage>());

function hasLength(exchange: Exchange, most: number): boolean {
  const length = Number(headerOf(exchange, "Content-Length"));
  return length > 0 && length <= most;
}

async function receive({ system, request }: Exchange, busy: HttpError): Promise<Buffer> {
  const uploads = uploadsTo(system);
  if (uploads.size >= MAX_UPLOADS) throw busy;
  uploads.add(request);
  try {
    return await buffer(request);
  } catch {
    throw new HttpError(500, "Upload incomplete");
  } finally {
    uploads.delete(request);
  }
}

async function installApp(exchange: Exchange): Promise<unknown> {
  const { system, request } = exchange;
  if (!hasLength(exchange, system.device.hardware.memory.appSize)) {
    throw new HttpError(400, "Invalid Content-Length");
  }
  const name = nameIn(request) ?? "uploaded_app";
  const bytes = await receive(
    exchange,
    new HttpError(500, `install_begin failed: ${-ERRNO.EBUSY}`),
  );
  const id = await step("install_end", install(system, { file: `${name}.wasm`, bytes }, name));
  return { status: "installed", name, id };
}

async function formFile(exchange: Exchange): Promise<{ name: string; bytes: Buffer }> {
  const type = headerOf(exchange, "Content-Type") ?? "";
  if (!hasLength(exchange, MAX_FIRMWARE_BYTES)) throw new HttpError(400, "Invalid file size");
  if (!type.includes("boundary=")) throw new HttpError(400, "No multipart boundary");
  const body = new Uint8Array(await receive(exchange, new HttpError(503, "Server busy")));
  const form = await new Response(body, { headers: { "content-type": type } })
    .formData()
    .catch(() => undefined);
  const file = [...(form?.values() ?? [])].find((value) => typeof value !== "string");
  if (!file?.size) throw new HttpError(400, "No firmware data received");
  return {
    name: file.name.split(/[/\\]/).at(-1) ?? "",
    bytes: Buffer.from(await file.arrayBuffer()),
  };
}

function imageVersion(image: Buffer): string | undefined {
  if (image.length < IMAGE.bytes || image.readUInt32LE(0) !== IMAGE.magic) return undefined;
  const at = IMAGE.versionAt;
  return `${image[at]}.${image[at + 1]}.${image.readUInt16LE(at + 2)}`;
}

/**
 * Handles an upload of a firmware image. The tutorial also sends apps here, and they are put in
 * `/apps`.
 */
async function upload(exchange: Exchange): Promise<unknown> {
  const { device, files, firmware } = exchange.system;
  const { name, bytes } = await formFile(exchange);
  const version = imageVersion(bytes);
  if (version !== undefined) {
    await device.os.uploadFirmware(version, REBOOT_DELAY_MILLIS).catch(() => {
      throw new HttpError(500, "Failed to start OTA");
    });
    return { status: "rebooting" };
  }
  if (!firmware.generations.includes("docs") || !/.\.(wasm|wat|akpkg|json)$/i.test(name)) {
    throw new HttpError(500, "OTA finalisation failed");
  }
  const path = `/apps/${name}`;
  await step("write", files.replace(path, bytes));
  return { status: "ok", path };
}

export const UPLOAD_ROUTES: Readonly<Record<string, Route>> = {
  "POST /api/apps/install": installApp,
  "POST /upload": upload,
};
