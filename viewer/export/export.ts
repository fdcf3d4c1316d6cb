import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import type { App, FileWarning } from "../../manifest/types.ts";
import { writeFileAtomic } from "../../node/files.ts";
import { NODE } from "../../node/platform.ts";
import { planBoard } from "../../project/launch.ts";
import type { ResolveOptions } from "../../project/resolve.ts";
import { resolveBoard } from "../../project/resolve.ts";
import { type BoardOptions, type BoardPlan, boot } from "../../runtime/boot.ts";
import type { Device } from "../../runtime/device.ts";
import { coreOf } from "../../runtime/load/core.ts";
import { renamed } from "../../scenario/format/origin.ts";
import { appFolder, seenFrom } from "../../scenario/format/paths.ts";
import { toBase64 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { baseNameOf } from "../../support/paths.ts";
import { WARNINGS } from "../../support/warnings.ts";
import { demangled, shownNamesOf } from "../../wasm/names.ts";
import { summariseAudit } from "./audit-summary.ts";
import type { CarriedApp, Contents } from "./contents.ts";
import { pageHtml } from "./html.ts";
import { carryProvider } from "./provider.ts";

export interface ExportOptions
  extends ResolveOptions,
    Pick<BoardOptions, "sensors" | "deviceTime" | "uptime"> {
  /** A file to write the page to. */
  readonly output?: string;
}

export interface Exported {
  /** The page. The same inputs give the same text. */
  readonly html: string;
  readonly warnings: readonly FileWarning[];
}

export async function exportPage(
  apps: readonly string[],
  options: ExportOptions,
): Promise<Exported> {
  const { board, firmware, lenient, manifest, mode, config, sensors, deviceTime, uptime, output } =
    options;
  if (apps.some((app) => typeof app !== "string")) {
    throw new AkiraError("An app to export must be a path", "Give a file or a project folder.");
  }
  if (manifest !== undefined && apps.length !== 1) {
    throw new AkiraError(
      "--manifest is for one app",
      "Embed a manifest in each, or put one beside each.",
    );
  }
  const launch = {
    apps,
    board,
    firmware,
    lenient,
    manifest,
    mode,
    config,
    sensors,
    deviceTime,
    uptime,
  };
  const plan = await planBoard(launch);
  const { hardware = DEFAULT_HARDWARE } = plan;
  const provider = hardware.provider ? carryProvider(hardware.provider) : undefined;
  const atLoad = await rehearse(plan);
  const contents: Contents = {
    version: 1,
    apps: plan.apps.map(carried),
    audits: summariseAudit(
      plan.apps.map(withoutFolders),
      firmware,
      await resolveBoard(launch, apps),
    ),
    hardware: { ...hardware, provider: hardware.provider && baseNameOf(hardware.provider) },
    origin: renamed(launch, seenFrom(appFolder(apps[0] ?? "."))),
  };
  const html = pageHtml(contents, provider?.script);
  if (output !== undefined) writeFileAtomic(output, html);
  const warnings = [
    ...plan.apps.flatMap((app) => app.warnings),
    ...(provider?.warnings ?? []),
    ...atLoad,
  ];
  return { html, warnings };
}

/** Whatever loading the apps throws, or warns of, is the author's to see before it is the reader's. */
async function rehearse(plan: BoardPlan): Promise<FileWarning[]> {
  const [device] = (await boot(NODE, [{ ...plan, offline: true }])) as [Device];
  await device.lifetime.end();
  const file = plan.apps.map((app) => app.file).join(", ");
  return device.warnings.map(({ code, message, remedy }) => ({ code, file, message, remedy }));
}

function carried(app: App): CarriedApp {
  const { wasm, core, ...rest } = withoutFolders(app);
  const symbols = [...shownNamesOf(coreOf(app).module).values()];
  const pairs = symbols.map((symbol) => [symbol, demangled(symbol)] as const);
  return {
    ...rest,
    wasm: toBase64(wasm),
    demangled: pairs.filter(([symbol, name]) => symbol !== name),
  };
}

/** A page tells nothing of the machine that it was made on, nor of what a build happened to say. */
function withoutFolders({ project, ...app }: App): App {
  const folders = [app.file, app.manifestFile].map((file) =>
    file.slice(0, -baseNameOf(file).length),
  );
  const bare = (text: string): string =>
    folders.reduce((rest, folder) => rest.replaceAll(folder, ""), text);
  const warnings = app.warnings
    .filter(({ code }) => !Object.hasOwn(WARNINGS.Projects, code))
    .map(({ file, message, remedy, ...rest }) => ({
      ...rest,
      file: baseNameOf(file),
      message: bare(message),
      remedy: remedy && bare(remedy),
    }));
  return {
    ...app,
    file: baseNameOf(app.file),
    manifestFile: baseNameOf(app.manifestFile),
    warnings,
  };
}
