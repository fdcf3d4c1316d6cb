import { embedManifest } from "../manifest/embed.ts";
import { formatOf, inspectModule, MAX_APP_BYTES } from "../manifest/module-file.ts";
import type { App } from "../manifest/types.ts";
import { readFileLimited } from "../node/files.ts";
import { type AppSource, resolveApp, resolveBoard } from "../project/resolve.ts";
import { refuseComponent } from "../runtime/load/core.ts";
import { AkiraError } from "../support/errors.ts";
import { checkFitness } from "./fitness.ts";
import { overHttp } from "./http.ts";
import { overSerial } from "./serial.ts";
import type { Deployment, DeployOptions, Payload } from "./types.ts";

/**
 * The firmware cuts a name at 31 characters, does not decode one in a URL, and makes a file name of
 * it.
 */
const NAME = /^\w[\w.-]{0,30}$/;

/** Returns the app as the device will read it, with its manifest embedded. */
function selfContained(app: App, { lenient }: DeployOptions): App {
  if (app.source === "embedded" || app.source === "default") return app;
  const { importDialect } = inspectModule(app.wasm, app.file);
  return embedManifest(app, {
    dialect: importDialect === "shipped" ? "shipped" : app.dialect,
    lenient,
  });
}

function packageAt(source: AppSource, app: App, options: DeployOptions): Uint8Array | undefined {
  const isAsGiven = app.project === undefined && options.manifest === undefined;
  if (typeof source !== "string" || !isAsGiven) return undefined;
  const bytes = readFileLimited(source, MAX_APP_BYTES);
  return formatOf(bytes) === "package" ? bytes : undefined;
}

function payloadFor(source: AppSource, app: App, options: DeployOptions): Payload {
  const { name = app.manifest.name } = options;
  const packed = packageAt(source, app, options);
  if (packed && name !== app.manifest.name) {
    throw new AkiraError("A package names itself", "Leave out --name, or deploy its module.");
  }
  if (!NAME.test(name)) {
    throw new AkiraError(
      `A device cannot hold an app named '${name}'`,
      "Give --name, with up to 31 letters, digits, dots, hyphens and underscores.",
    );
  }
  return { name, module: app.wasm, package: packed };
}

export async function deploy(source: AppSource, options: DeployOptions): Promise<Deployment> {
  const { url, port, start = false } = options;
  if ((url === undefined) === (port === undefined)) {
    throw new AkiraError("Say where the device is", "Give either --url or --port.");
  }
  if (options.wireLog !== undefined && port === undefined) {
    throw new AkiraError("A wire log needs a port", "Give --port, or leave out --wire-log.");
  }
  const read = await resolveApp(source, { ...options, firmware: undefined });
  refuseComponent(read);
  const app = selfContained(read, options);
  const warnings = new Map([...read.warnings, ...app.warnings].map((each) => [each.message, each]));
  for (const warning of warnings.values()) options.onWarning?.(warning);
  const payload = payloadFor(source, { ...app, project: read.project }, options);
  const board = await resolveBoard(options, [source]);
  const target = await (port === undefined
    ? overHttp(url ?? "", options.token)
    : overSerial(port, board.hardware.serial, options));
  try {
    checkFitness(app, target, board, options);
    const bytes = await target.install(payload);
    if (start) await target.start(payload.name);
    const firmware = `AkiraOS ${target.version ?? "of an unknown release"}`;
    return { name: payload.name, bytes, device: target.label, firmware, started: start };
  } finally {
    await target.close?.();
  }
}
