import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import type { App, FileWarning } from "../../manifest/types.ts";
import { writeFileAtomic } from "../../node/files.ts";
import { NODE } from "../../node/platform.ts";
import { planBoard } from "../../project/launch.ts";
import type { ResolveOptions } from "../../project/resolve.ts";
import { type BoardOptions, type BoardPlan, boot } from "../../runtime/boot.ts";
import { renamed } from "../../scenario/format/origin.ts";
import { appFolder, seenFrom } from "../../scenario/format/paths.ts";
import { toBase64 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { baseNameOf } from "../../support/paths.ts";
import { summariseAudit } from "./audit-summary.ts";
import type { CarriedApp, Contents } from "./contents.ts";
import { pageHtml } from "./html.ts";
import { carryProvider } from "./provider.ts";

export interface ExportOptions extends ResolveOptions, Pick<BoardOptions, "sensors"> {
  /** A file to write the page to. */
  readonly output?: string;
}

export interface Exported {
  /** The same inputs give the same text. */
  readonly html: string;
  readonly warnings: readonly FileWarning[];
}

export async function exportPage(
  apps: readonly string[],
  options: ExportOptions,
): Promise<Exported> {
  const { board, firmware, lenient, manifest, mode, config, sensors, output } = options;
  if (apps.some((app) => typeof app !== "string")) {
    throw new AkiraError("An app to export must be a path", "Give a file or a project folder.");
  }
  if (manifest !== undefined && apps.length !== 1) {
    throw new AkiraError(
      "--manifest is for one app",
      "Embed a manifest in each, or put one beside each.",
    );
  }
  const launch = { apps, board, firmware, lenient, manifest, mode, config, sensors };
  const plan = await planBoard(launch);
  const { hardware = DEFAULT_HARDWARE } = plan;
  const provider = hardware.provider ? carryProvider(hardware.provider) : undefined;
  await rehearse(plan);
  const contents: Contents = {
    version: 1,
    apps: plan.apps.map(carried),
    audits: summariseAudit(plan.apps.map(withoutFolders), firmware),
    hardware: { ...hardware, provider: hardware.provider && baseNameOf(hardware.provider) },
    origin: renamed(launch, seenFrom(appFolder(apps[0] ?? "."))),
  };
  const html = pageHtml(contents, provider?.script);
  if (output !== undefined) writeFileAtomic(output, html);
  const warnings = [...plan.apps.flatMap((app) => app.warnings), ...(provider?.warnings ?? [])];
  return { html, warnings };
}

/** Whatever would keep the page from starting is the author's to see, and not the reader's. */
async function rehearse(plan: BoardPlan): Promise<void> {
  for (const device of await boot(NODE, [{ ...plan, offline: true }])) await device.lifetime.end();
}

function carried(app: App): CarriedApp {
  const { wasm, core, ...rest } = withoutFolders(app);
  return { ...rest, wasm: toBase64(wasm) };
}

/** A page tells nothing of the machine that it was made on. */
function withoutFolders({ project, ...app }: App): App {
  return {
    ...app,
    file: baseNameOf(app.file),
    manifestFile: baseNameOf(app.manifestFile),
    warnings: app.warnings.map((warning) => ({ ...warning, file: baseNameOf(warning.file) })),
  };
}
