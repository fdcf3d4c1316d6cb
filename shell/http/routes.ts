import { RELEASE } from "../system.ts";
import { type Exchange, HttpError, nameIn, type Route, step } from "./exchange.ts";

function info({ system }: Exchange): unknown {
  return { name: "AkiraOS Device", fw_version: RELEASE.version, chip: system.boardName };
}

async function status({ system: { files, device } }: Exchange): Promise<unknown> {
  const { free, total } = await files.room("/lfs");
  const uptime = Math.floor((await device.os.uptimeMillis()) / 1000);
  return { storage_free: free, storage_total: total, uptime_s: uptime };
}

async function apps({ system }: Exchange): Promise<unknown> {
  return (await system.apps()).map(({ id, name, version, state, size, crashes }) => {
    return { id, name, version, state: state.toLowerCase(), size, crashes };
  });
}

function control(verb: "start" | "stop" | "uninstall", status: string): Route {
  return async ({ system, request }) => {
    const name = nameIn(request);
    if (name === undefined) throw new HttpError(400, "missing ?name");
    await step(verb, system.device.apps[verb](name));
    return { status, name };
  };
}

/** The routes that take no upload. */
export const OPEN_ROUTES: Readonly<Record<string, Route>> = {
  "GET /api/v1/info": info,
  "GET /api/v1/status": status,
  "GET /api/v1/apps": apps,
  "GET /api/v1/logs": () => ({ logs: [] }),
  "POST /api/v1/apps/start": control("start", "started"),
  "POST /api/v1/apps/stop": control("stop", "stopped"),
  "DELETE /api/v1/apps": control("uninstall", "deleted"),
};
