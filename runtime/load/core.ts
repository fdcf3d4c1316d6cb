/** The core module that runs for an app: its own, or the one inside a component. */
import type { Firmware } from "../../capabilities/firmware.ts";
import { isComponent, type ModuleShape, readModuleShape } from "../../manifest/module-shape.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";

export interface Core {
  readonly wasm: Uint8Array;
  readonly shape: ModuleShape;
}

export const BUILD_A_MODULE = "Build it as a core module, without --component.";

/** Makes a component ready to run or audit, and refuses one that cannot be. */
export async function withCore(app: App): Promise<App> {
  if (app.core || !isComponent(app.wasm)) return app;
  const { lower } = await import("../component/lower.ts");
  return { ...app, core: lower(app.wasm, app.file) };
}

export function coreOf(app: App): Core {
  if (app.core === undefined) {
    refuseComponent(app);
    return { wasm: app.wasm, shape: readModuleShape(app.wasm) };
  }
  const shape = readModuleShape(app.core);
  const imports = shape.imports.map((each) => ({ ...each, isCanonical: true }));
  return { wasm: app.core, shape: { ...shape, imports } };
}

/** For whatever is, or stands for, a real device. With a profile, only a release's counts. */
export function refuseComponent({ file, wasm }: App, firmware?: Firmware): void {
  if (!isComponent(wasm) || (firmware && !firmware.version)) return;
  const which = firmware ? `firmware ${firmware.name}` : "today's firmware";
  throw new AkiraError(
    `${file} is a component, and ${which} runs core modules only`,
    BUILD_A_MODULE,
  );
}
