/** Step 4 of a build: from a loaded project to a module. */
import { join } from "node:path";
import { embedManifest } from "../../manifest/embed.ts";
import type { FileWarning } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { isSource, kindOf } from "../match/modules.ts";
import { shownPath } from "../paths.ts";
import type { Project } from "../types.ts";
import { writeAssets } from "./assets.ts";
import { checkFitsBoard } from "./fit.ts";
import type { Job, Language } from "./job.ts";
import { preload } from "./preload.ts";
import type { BuildRecord } from "./record.ts";
import { convertResources } from "./resources/convert.ts";

export async function generate(record: BuildRecord, notes: FileWarning[]): Promise<Uint8Array> {
  const { project } = record;
  const compile = await languageOf(project);
  let wasm: Uint8Array | undefined;
  try {
    record.write(join(record.folder, "..", ".gitignore"), "*\n");
    writeAssets(record);
    const job: Job = { project, record, notes, resources: await convertResources(record) };
    const compiled = await compile(job);
    checkDenials(compiled.wasm, project);
    const finished = finish(preload(compiled.wasm, project), job);
    await checkFitsBoard({ ...compiled, wasm: finished }, project);
    wasm = project.component
      ? await (await import("./component/index.ts")).componentOf(finished, project)
      : finished;
    return wasm;
  } finally {
    record.finish(wasm);
  }
}

async function languageOf({ modules, piped, crate, folder }: Project): Promise<Language> {
  if (crate.length > 0) return (await import("./rust/index.ts")).buildRust;
  const [source] = [...modules, ...piped.modules].filter(isSource);
  if (source === undefined) {
    throw new AkiraError(
      `The project in ${shownPath(folder)} has no source to build`,
      'Add a main.c, main.wat, main.ts or Cargo.toml, or name its sources in "modules".',
    );
  }
  switch (kindOf(source.path)) {
    case "wat":
      return (await import("./wat.ts")).buildWat;
    case "assemblyscript":
      return (await import("./assemblyscript.ts")).buildAssemblyScript;
    default:
      return (await import("./c/index.ts")).buildC;
  }
}

/**
 * Throws if the module imports a denied function. In C the linker has replaced them, which no other
 * language's can.
 */
function checkDenials(wasm: Uint8Array, { denied, file }: Project): void {
  const names = decodeModule(wasm).imports.map(({ name }) => name);
  const kept = names.filter((name) => denied.includes(name));
  if (kept.length === 0) return;
  throw new AkiraError(
    `${shownPath(file)}: strip denies ${listed(kept)}, which the module imports`,
    "Remove the import, or take it out of strip.",
  );
}

/** The last step: a finished core module gets its manifest, in the dialect that its imports call for. */
function finish(wasm: Uint8Array, { project, notes }: Job): Uint8Array {
  const isDocumented = decodeModule(wasm).imports.some(({ module }) => module === "akira");
  const file = shownPath(project.file);
  const { manifest, dialect } = project;
  const app = embedManifest(
    { wasm, file, manifestFile: file, manifest, dialect },
    { dialect: isDocumented ? "documented" : "shipped" },
  );
  notes.push(...app.warnings);
  return app.wasm;
}
