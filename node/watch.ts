import { type FSWatcher, watch } from "node:fs";
import { dirname, resolve } from "node:path";

/** An editor or a linker touches a file several times as it saves. */
const QUIET_MILLIS = 100;

/**
 * Resolves once one of these files has changed, or a file that `alsoWanted` accepts has appeared
 * beside one. It watches their folders, since saving often replaces a file. Once aborted it never
 * settles.
 */
export function nextChange(
  files: readonly string[],
  alsoWanted?: (name: string) => boolean,
  signal?: AbortSignal,
): Promise<void> {
  const paths = new Set(files.map((file) => resolve(file)));
  return new Promise((settle) => {
    let timer: NodeJS.Timeout | undefined;
    const changed = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        for (const watcher of watchers) watcher.close();
        settle();
      }, QUIET_MILLIS);
    };
    const watchers = [...new Set([...paths].map(dirname))].flatMap((folder): FSWatcher[] => {
      try {
        return [
          watch(
            folder,
            { signal },
            (_, name) =>
              name && (paths.has(resolve(folder, name)) || alsoWanted?.(name)) && changed(),
          ).on("error", changed),
        ];
      } catch {
        // A folder that is not there has nothing to change.
        return [];
      }
    });
  });
}
