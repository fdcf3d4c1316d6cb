import { DeviceError } from "../../devices/errno.ts";
import type { CallingApp } from "../context.ts";

/** Whether a list allows something. Without a list there is no limit, and an empty one allows nothing. */
function admits<Item>(
  list: readonly Item[] | undefined,
  matches: (item: Item) => boolean,
): boolean {
  return list === undefined || list.some(matches);
}

function refuse(app: CallingApp, what: string, remedy: string): never {
  app.warn("network-policy", `its network_policy does not allow ${what}`, remedy);
  throw new DeviceError("EACCES");
}

const DENIES_ALL = "Take deny_all out of the manifest's network_policy.";

export function checkConnect(app: CallingApp, host: string, port: number): void {
  const { deny_all, allowed_hosts, allowed_ports } = app.manifest.network_policy ?? {};
  const what = `a connection to ${host}:${port}`;
  if (deny_all) refuse(app, what, DENIES_ALL);
  if (!admits(allowed_hosts, (each) => each === "*" || each.toLowerCase() === host.toLowerCase())) {
    refuse(app, what, "Add the host to allowed_hosts.");
  }
  if (!admits(allowed_ports, (each) => each === 0 || each === port)) {
    refuse(app, what, "Add the port to allowed_ports.");
  }
}

/** The policy's lists say where an app may connect to, so only `deny_all` applies to listening. */
export function checkListen(app: CallingApp): void {
  if (app.manifest.network_policy?.deny_all) refuse(app, "listening", DENIES_ALL);
}
