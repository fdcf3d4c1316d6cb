import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { fileError, readJson } from "../node/files.ts";
import { AkiraError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";

/** Extensions that akira reads, and those of pictures that would not open if they held another format. */
const MEANINGFUL =
  /^\.(wasm|wat|wit|akpkg|aot|json|pem|ya?ml|csv|tsv|[ch](pp)?|cc|ts|m?js|rs|png|gif|jpe?g|bmp|webp)$/;

/**
 * Throws, before any work is done, if the path cannot be written, has another format's extension, or
 * would overwrite a manifest.
 */
export function checkOutputPath(path: string, extension: string): void {
  if (path === "" || path === "-" || /[\\/]$/.test(path)) {
    throw new AkiraError(
      `'${path}' is not a file's name`,
      `Give a name that ends in ${extension}.`,
    );
  }
  const given = extensionOf(path);
  if (given !== extension && MEANINGFUL.test(given)) {
    throw new AkiraError(
      `Refusing to write a ${extension} file to ${path}`,
      `Give a name that ends in ${extension}.`,
    );
  }
  checkWritable(path);
  if (given === ".json" && describesAnApp(path)) {
    throw new AkiraError(
      `Refusing to write the report to ${path}, which is read as a manifest or a policy`,
      "Give it another name.",
    );
  }
}

export function extensionOf(path: string): string {
  return extname(path).toLowerCase().replace(".yml", ".yaml");
}

function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw Object.assign(new Error(path), { code: "EISDIR" });
    if (existing && !existing.isFile()) return;
    // A file is replaced by renaming, so its folder decides. Missing folders will be made.
    let folder = dirname(resolve(path));
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    if (!statSync(folder).isDirectory()) throw Object.assign(new Error(path), { code: "ENOTDIR" });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Whether the file is a manifest, `akira.json` or `package.json`. No report has these top-level keys. */
function describesAnApp(path: string): boolean {
  try {
    const { value } = readJson(path);
    return isRecord(value) && ("name" in value || "capabilities" in value);
  } catch (error) {
    if (error instanceof AkiraError) return false;
    throw error;
  }
}
