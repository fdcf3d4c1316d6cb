/** The core module that runs for an app: its own, or the one inside a component. */
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { importsOf, type Module } from "../../wasm/module.ts";
import { isComponent } from "../../wasm/sections.ts";
import type { FunctionImport } from "./link.ts";

export interface Core {
  readonly wasm: Uint8Array;
  readonly module: Module;
  /** The imported functions, by function index. */
  readonly imports: readonly FunctionImport[];
}

export const BUILD_A_MODULE = "Build it as a core module, without --component.";

/** Makes a component ready to run or audit, and throws if that is impossible. */
export async function withCore(app: App): Promise<App> {
  if (app.core || !isComponent(app.wasm)) return app;
  const { lower } = await import("../component/lower.ts");
  return { ...app, core: lower(app.wasm, app.file) };
}

export function coreOf(app: App): Core {
  const isCanonical = app.core !== undefined;
  if (!isCanonical) refuseComponent(app);
  const wasm = app.core ?? app.wasm;
  const module = decodeModule(wasm);
  const imports = importsOf(module, "function").map((each) => ({ ...each, isCanonical }));
  return { wasm, module, imports };
}

/** Throws for a component, which no real device runs. */
export function refuseComponent({ file, wasm }: App): void {
  if (!isComponent(wasm)) return;
  throw new AkiraError(
    `${file} is a component, and today's firmware runs core modules only`,
    BUILD_A_MODULE,
  );
}
