import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeFileAtomic } from "../node/files.ts";
import { packagePath } from "../node/package.ts";
import { AkiraError } from "../support/errors.ts";
import { listed } from "../support/text.ts";
import { nameFor } from "./merge/manifest.ts";
import { isFolder, statOf } from "./paths.ts";

export const TEMPLATES = ["c", "wat", "assemblyscript", "rust"] as const;

export type Template = (typeof TEMPLATES)[number];

/**
 * Where the settings of other tools go. npm leaves a `.gitignore` out of a package, so the templates
 * have other names.
 */
const SETTINGS: Record<string, string> = {
  gitignore: ".gitignore",
  clangd: ".clangd",
  "cargo-config.toml": ".cargo/config.toml",
  "launch.json": ".vscode/launch.json",
  "tasks.json": ".vscode/tasks.json",
};

const SOURCES: Record<string, string> = { "lib.rs": "src/lib.rs" };

/** LLDB can debug these, so they get the files in `templates/debugger/` too. */
const WITH_DWARF: readonly Template[] = ["c", "rust"];

/**
 * Creates a project that builds and passes its scenario, and returns its files' names. It overwrites
 * no file.
 */
export function createProject(folder: string, template: Template = "c"): string[] {
  const name = nameFor(resolve(folder));
  if (statOf(folder) && !isFolder(folder)) {
    throw new AkiraError(`${folder} is a file`, "Choose another name.");
  }
  const files = new Map<string, string>();
  const parts = ["common", ...(WITH_DWARF.includes(template) ? ["debugger"] : []), template];
  for (const source of parts.map((each) => packagePath("templates", each))) {
    for (const file of readdirSync(source)) {
      const text = readFileSync(join(source, file), "utf8").replaceAll("{{name}}", name);
      files.set(SETTINGS[file] ?? SOURCES[file] ?? file, text);
    }
  }
  // A fresh clone of an empty repository often has settings of its own, which are kept.
  for (const file of Object.values(SETTINGS)) if (statOf(join(folder, file))) files.delete(file);
  const names = [...files.keys()].sort();
  const clashes = names.filter((file) => statOf(join(folder, file)));
  if (clashes.length > 0) {
    throw new AkiraError(`${folder} already has ${listed(clashes)}`, "Choose another name.");
  }
  for (const [file, text] of files) writeFileAtomic(join(folder, file), text);
  return names;
}
