import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";

/** Later ones build on earlier ones. */
const STYLES = ["theme", "layout", "console", "panels"];

/** The viewer's page: one script, one style sheet, and nothing from elsewhere. */
export async function buildPage(root: string): Promise<void> {
  const [source, dir] = [join(root, "viewer/page"), join(root, "dist/page")];
  await build({
    input: { page: join(source, "main.ts") },
    platform: "browser",
    // Such as a module of Node's that a shared file has come to import, which would leave the page blank.
    onLog: (level, log, handle) => handle(level === "warn" ? "error" : level, log),
    output: { dir, format: "esm", comments: false },
  });
  const styles = STYLES.map((name) => readFileSync(join(source, "styles", `${name}.css`), "utf8"));
  writeFileSync(join(dir, "page.css"), styles.join("\n"));
  for (const file of ["index.html", "icon.svg"]) copyFileSync(join(source, file), join(dir, file));
}
