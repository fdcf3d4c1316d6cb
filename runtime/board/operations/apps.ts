import type { AppSummary } from "../../../host-bindings/context.ts";
import type { Manifest } from "../../../manifest/types.ts";
import { AkiraError } from "../../../support/errors.ts";
import type { Machine } from "../machine.ts";

export interface AppDetails extends AppSummary {
  readonly manifest: Manifest;
  readonly isPackaged: boolean;
}

export function appDetails({ apps }: Machine): AppDetails[] {
  return apps.list().map((summary) => {
    const { manifest, isPackaged = false } = apps.named(summary.name).program.app;
    return { ...summary, manifest, isPackaged };
  });
}

export function appModule({ apps }: Machine, name: string): Uint8Array {
  return apps.named(name).program.app.wasm;
}

/** Whether every running app is blocked in a wait. */
export function appsAtRest({ apps }: Machine): boolean {
  return apps.tasks().every((task) => task.atRest);
}

/** Returns a view of an app's linear memory, not a copy. */
export function appMemory(
  { apps }: Machine,
  name: string,
  address: number,
  length: number,
): Uint8Array {
  const bytes = apps.named(name).task?.memory.trySpan(address, length);
  if (bytes) return bytes;
  throw new AkiraError(`'${name}' is not running, or has no memory at ${address}`);
}
