import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { WIT_WORLD } from "../../../host-bindings/wit/package.ts";
import { packagePath } from "../../../node/package.ts";
import { AkiraError, messageOf } from "../../../support/errors.ts";

const JCO = "@bytecodealliance/jco";

/** The part of jco's API that is used, so that akira's own types need no jco. */
interface Jco {
  componentEmbed(options: {
    binary: Uint8Array;
    witSource: string;
    world: string;
  }): Promise<Uint8Array>;
  componentNew(binary: Uint8Array): Promise<Uint8Array>;
}

/**
 * Wraps a module as a component. A jco in `folder`, the project's, is preferred to the one beside
 * akira.
 */
export async function wrapWithJco(
  module: Uint8Array,
  witSource: string,
  folder: string,
): Promise<Uint8Array> {
  const path = locate(folder) ?? locate(packagePath());
  if (path === undefined) {
    throw new AkiraError(
      `Building a component needs ${JCO}, which is not installed`,
      `Run \`npm install --save-dev ${JCO}\` in the project. Running a component needs nothing.`,
    );
  }
  try {
    const jco: Jco = await import(pathToFileURL(path).href);
    const embedded = await jco.componentEmbed({ binary: module, witSource, world: WIT_WORLD });
    return await jco.componentNew(embedded);
  } catch (error) {
    const message = `jco could not make the component: ${messageOf(error)}`;
    throw new AkiraError(message, `Install the latest ${JCO} again.`, "device");
  }
}

function locate(folder: string): string | undefined {
  try {
    return createRequire(join(folder, "package.json")).resolve(JCO);
  } catch {
    return undefined;
  }
}
