import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { build, type InputOptions } from "rolldown";
import { inlineScript } from "../viewer/export/inline-script.ts";
import { licencesOf } from "./licences.ts";
import { GENERATED_MODULES } from "./modules/index.ts";

/** Later style sheets build on earlier ones. */
const STYLES = ["theme", "layout", "console", "panels", "timeline", "player"];

/** The best quality takes ten times as long, for a result that is a tenth smaller. */
const BROTLI_QUALITY = 9;

export const FOR_BROWSER: InputOptions = {
  platform: "browser",
  plugins: GENERATED_MODULES,
  // A warning fails the build: a Node module that a shared file has come to import would leave the
  // page blank.
  onLog: (level, log, handle) => handle(level === "warn" ? "error" : level, log),
};

/** The viewer's page, and the player that an export holds: each one script, and nothing from elsewhere. */
export async function buildPage(root: string): Promise<void> {
  const [source, dir] = [join(root, "viewer/page"), join(root, "dist/page")];
  await build({
    ...FOR_BROWSER,
    input: { page: join(source, "served.ts") },
    output: { dir, format: "esm", comments: false, minify: true },
  });
  const styles = STYLES.map((name) => readFileSync(join(source, "styles", `${name}.css`), "utf8"));
  writeFileSync(join(dir, "page.css"), styles.join("\n"));
  for (const file of ["index.html", "icon.svg"]) copyFileSync(join(source, file), join(dir, file));
  // Compressed, since the player is a second copy of the whole core.
  const params = { [constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY };
  writeFileSync(
    join(dir, "player.js.br"),
    brotliCompressSync(await playerScript(root), { params }),
  );
}

async function playerScript(root: string): Promise<string> {
  const {
    output: [{ code, moduleIds }],
  } = await build({
    ...FOR_BROWSER,
    input: join(root, "viewer/player/main.ts"),
    write: false,
    output: { format: "iife", strict: true, codeSplitting: false, comments: false, minify: true },
  });
  return inlineScript(`${code}\n/*\n${licencesOf(moduleIds).replaceAll("*/", "* /")}\n*/`);
}
