import { watchApps } from "../../project/dependencies.ts";
import type { RunFlags } from "./flags.ts";

/**
 * Returns a function that waits for the next change to a run's files. A change between two waits, as
 * during a build, is not lost.
 */
export async function changesTo(
  apps: readonly string[],
  flags: RunFlags,
): Promise<() => Promise<void>> {
  const files = [...apps, ...(flags.install ?? []), ...(flags.sensors ? [flags.sensors] : [])];
  let changed = await watchApps(files, flags);
  return async () => {
    await changed();
    changed = await watchApps(files, flags);
  };
}
