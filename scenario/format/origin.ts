import type { ReadOptions } from "../../manifest/types.ts";
import type { BoardOptions } from "../../runtime/boot.ts";
import { formatDuration, toMillis } from "../../support/units.ts";

/** How a run was launched, with its apps as paths. */
export interface Origin
  extends ReadOptions,
    Pick<BoardOptions, "deny" | "sensors" | "data" | "deviceTime" | "uptime" | "sanitize"> {
  readonly apps: readonly string[];
  readonly install?: readonly string[];
  readonly board?: string;
  readonly mode?: string;
  readonly config?: Readonly<Record<string, unknown>>;
  readonly seed?: number;
}

/** Returns a path as some scenario file names it. */
export type PathNamer = (path: string) => string;

/** Returns the fields of an origin that a scenario can state, with each path passed through `nameOf`. */
export function renamed(origin: Origin, nameOf: PathNamer): Origin {
  const { apps, install, manifest, board, firmware, mode, config, lenient, deny, sensors, seed } =
    origin;
  return {
    apps: apps.map(nameOf),
    install: install?.map(nameOf),
    manifest: manifest && nameOf(manifest),
    board: board?.replace(
      /^([^:]+:)(.+)$/,
      (_, platform, path) => platform + nameOf(path).replace(/^(?![./]|\w:)/, "./"),
    ),
    firmware,
    mode,
    config,
    lenient,
    deny,
    sensors,
    uptime: origin.uptime ? formatDuration(toMillis(origin.uptime)) : undefined,
    seed,
    sanitize: origin.sanitize || undefined,
    deviceTime: origin.deviceTime || undefined,
  };
}

/** Returns the scenario keys that repeat a launch. */
export function launchKeys(origin: Origin, nameOf: PathNamer): Record<string, unknown> {
  const { apps, deviceTime, ...others } = renamed(origin, nameOf);
  return { app: apps.length === 1 ? apps[0] : apps, ...others, "device-time": deviceTime };
}
