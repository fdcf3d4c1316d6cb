import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Provider } from "../devices/provider.ts";
import { AkiraError, codeOf, messageOf } from "../support/errors.ts";

function remedyFor(error: unknown): string {
  if (codeOf(error) === "ENOENT") return "Check hardware.provider in the board's akira.json.";
  return error instanceof SyntaxError
    ? 'It must be an ES module: end its name in .mjs, or set "type": "module" in its package.json.'
    : "Run it with node to see where it fails.";
}

let instances = 0;

/** Imports a board's provider afresh, so that no two devices share the state of its module. */
export async function loadProvider(file: string): Promise<Provider> {
  let provider: unknown;
  try {
    const path = realpathSync(file);
    // Node keeps an ES module by its URL, and a CommonJS module by its path.
    delete createRequire(path).cache[path];
    provider = (await import(`${pathToFileURL(path)}?instance=${++instances}`)).default;
  } catch (error) {
    throw new AkiraError(
      `The provider ${file} cannot be imported: ${messageOf(error)}`,
      remedyFor(error),
    );
  }
  if (typeof provider !== "function") {
    throw new AkiraError(
      `The provider ${file} has no function as its default export`,
      "Write export default ({ clock, hardware, devices }) => ({ ... }).",
    );
  }
  return provider as Provider;
}
