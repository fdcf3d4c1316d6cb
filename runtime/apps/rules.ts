/** A board's rules for installing apps, and its errors. */

import { DeviceError, type Errno } from "../../devices/errno.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import { ENTRY } from "../../manifest/package.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import type { App } from "../../manifest/types.ts";
import { fromBase64 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { formatBytes } from "../../support/units.ts";
import { refuseComponent } from "../load/core.ts";
import { shippedSizeOf } from "../load/shipped-size.ts";
import type { AppHost, InstalledApp } from "./installed-app.ts";

export const REMEDIES: Partial<Record<Errno, string>> = {
  ENOENT: "Give it to the run with --install.",
  EEXIST: "Give each app its own name in its manifest.",
  EALREADY: "Take autostart out of one of the manifests.",
  ENOMEM: "Use a board whose hardware.memory.installed is larger.",
};

export function withinSize(app: App, { appSize }: MemorySpec): App {
  const length = shippedSizeOf(app);
  if (length <= appSize) return app;
  const fault = `it is ${formatBytes(length)}, and this board takes ${formatBytes(appSize)}`;
  throw new DeviceError("EFBIG", fault);
}

/** Throws for a second app with autostart, and for one app too many. */
export function checkRoom(
  app: App,
  name: string,
  others: readonly InstalledApp[],
  limits: MemorySpec,
): void {
  const rival =
    app.manifest.autostart && others.find((each) => each.program.app.manifest.autostart);
  if (rival) {
    const message = `'${name}' and '${rival.name}' both have autostart, and only one may`;
    throw new DeviceError("EALREADY", message);
  }
  if (others.length >= limits.installed) {
    throw new DeviceError("ENOMEM", `this board holds only ${limits.installed} apps`);
  }
}

export function lowestFreeId(taken: readonly number[]): number {
  let id = 1;
  while (taken.includes(id)) id++;
  return id;
}

/**
 * Parses a module that an app supplies. On failure the app gets an error number, and the user a
 * warning.
 */
export function parseOnDevice(
  host: AppHost,
  name: string,
  bytes: Uint8Array,
  sidecar?: Uint8Array,
): App {
  try {
    const app = parseAppSync(bytes, `${name}.wasm`, { sidecar, firmware: host.setup.firmware });
    refuseComponent(app);
    return app;
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
    host.warn("install-failed", error.message, error.remedy);
    throw new DeviceError("EINVAL", error.message);
  }
}

/** Installs the apps that a run was given. One that is too large gets only a warning. */
export function provide(
  host: AppHost,
  started: readonly App[],
  others: readonly App[],
  place: (app: App) => void,
): void {
  const limits = host.setup.hardware.memory;
  if (started.length > limits.running) {
    throw new AkiraError(
      `This board runs ${limits.running} apps at once, not ${started.length}`,
      "Give the others with --install, or use a board whose hardware.memory.running is larger.",
    );
  }
  for (const app of [...started, ...others]) {
    try {
      place(app);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      throw new AkiraError(`${app.file}: ${error.message}`, REMEDIES[error.errno]);
    }
  }
}

/** Puts a package's model where the app can open it. An app that finds none must cope, so a failure only warns. */
export function copyModel(host: AppHost, name: string, { file, model }: App): void {
  if (model === undefined || !host.firmware.features.includes("package-model")) return;
  try {
    host.parts.files.accept({
      action: "put",
      app: name,
      path: ENTRY.model,
      data: fromBase64(model),
    });
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
    host.warn("storage-failed", `${file}: ${error.message}`, error.remedy);
  }
}
