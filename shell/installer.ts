import { posix } from "node:path";
import { DeviceError } from "../devices/errno.ts";
import { formatOf } from "../manifest/module-file.ts";
import { parseApp } from "../manifest/parse-any-app.ts";
import { sidecarPath } from "../manifest/parse-app.ts";
import type { App, Delivery } from "../manifest/types.ts";
import { refuseComponent } from "../runtime/load/core.ts";
import { AkiraError } from "../support/errors.ts";
import type { System } from "./system.ts";

export const MAX_NAME_LENGTH = 31;

/** A shipped firmware looks for the manifest under a path that it has cut short, and so never finds it. */
export async function fromFile(
  { device, files, isStock }: System,
  file: string,
): Promise<Delivery> {
  const bytes = await files.read(file);
  const beside = sidecarPath(file);
  const hasSidecar = beside !== file && (await files.stat(beside))?.kind === "file";
  if (!hasSidecar) return { file, bytes };
  if (!isStock) return { file, bytes, sidecar: await files.read(beside) };
  const remedy = "Put it in the module with akira embed, or install a package.";
  device.warn("sidecar-unread", `${beside} is not read by this firmware`, remedy);
  return { file, bytes };
}

/**
 * Parses a delivered app, and passes its warnings on to the user. Throws an `AkiraError` if it is
 * refused.
 */
export async function validate(
  { device, options }: System,
  { file, bytes, sidecar }: Delivery,
): Promise<App> {
  const { firmware } = device.setup;
  const app = await parseApp(bytes, file, { sidecar, firmware, lenient: options.lenient });
  refuseComponent(app);
  for (const { code, file, message, remedy } of app.warnings) {
    device.warn(code, `${file}: ${message}`, remedy);
  }
  return app;
}

/** Logs why `work` was refused, since the shipped commands reply with an error number alone. */
export async function withReasonLogged<Result>(
  { log }: System,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const isRefusal = error instanceof AkiraError && error.kind === "input";
    if (!isRefusal && !(error instanceof DeviceError)) throw error;
    for (const line of error.message.split("\n")) log.write("err", "app_manager", line);
    throw isRefusal ? new DeviceError("EINVAL", error.message) : error;
  }
}

/**
 * Installs as the shipped firmware does: it replaces an app of the same name, and only a package
 * names itself.
 */
export function install(
  system: System,
  delivery: Delivery,
  given = stemOf(delivery.file),
): Promise<number> {
  return withReasonLogged(system, async () => {
    const app = await validate(system, delivery);
    const name = formatOf(delivery.bytes) === "package" ? app.manifest.name : given;
    const id = await system.device.apps.install(app, { name, replace: true });
    system.log.write(
      "inf",
      "app_manager",
      `Installed app: ${name} (ID: ${id}, size: ${app.wasm.length})`,
    );
    return id;
  });
}

function stemOf(path: string): string {
  return posix.parse(path).name.slice(0, MAX_NAME_LENGTH);
}
