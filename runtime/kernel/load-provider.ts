import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Parts } from "../../devices/board.ts";
import { type Provider, withProvided } from "../../devices/provider.ts";
import type { Wiring } from "../../devices/wiring.ts";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import type { KernelHost } from "./kernel.ts";

export type Amendment = (parts: Parts, wiring: Wiring) => Parts;

function remedyFor(error: unknown): string {
  if (codeOf(error) === "ENOENT") return "Check hardware.provider in the board's akira.json.";
  return error instanceof SyntaxError
    ? 'It must be an ES module: end its name in .mjs, or set "type": "module" in its package.json.'
    : "Run it with node to see where it fails.";
}

/** Imports a board's provider into the kernel's thread, where its devices answer without delay. */
export async function loadProvider(file: string, host: KernelHost): Promise<Amendment> {
  let provider: unknown;
  try {
    // Threads are reused, and would otherwise keep a module that has since been edited.
    const url = `${pathToFileURL(file)}?saved=${statSync(file).mtimeMs}`;
    provider = (await host.importModule(url)).default;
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
  return (parts, wiring) => withProvided(parts, provider as Provider, wiring);
}
