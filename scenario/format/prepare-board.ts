import { capabilitiesNamed } from "../../capabilities/grant.ts";
import { planBoard } from "../../project/launch.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { parseAllowedHost } from "../../runtime/outside/allowed-host.ts";
import { AkiraError } from "../../support/errors.ts";
import type { readBoardKeys } from "./shape.ts";
import { pathIn, type Source } from "./source.ts";

type BoardKeys = ReturnType<typeof readBoardKeys>;

/** Reads the apps and the board that these keys name. */
export async function prepareBoard(keys: BoardKeys, source: Source): Promise<BoardPlan> {
  const {
    app = [],
    apps = [],
    install = [],
    lenient,
    deny = [],
    "allow-net": allowNet = [],
  } = keys;
  if (app.length + apps.length + install.length === 0) {
    throw new AkiraError("it names no app", "Add a line such as app: app.wasm.");
  }
  capabilitiesNamed(deny);
  allowNet.forEach(parseAllowedHost);
  const pathOf = (file: string): string => pathIn(source, file);
  const launch = {
    apps: [...app, ...apps].map(pathOf),
    install: install.map(pathOf),
    manifest: keys.manifest && pathOf(keys.manifest),
    board:
      source.overrides.board ??
      keys.board?.replace(/^([^:]+:|)(\..*)$/, (_, platform, path) => platform + pathOf(path)),
    firmware: source.overrides.firmware ?? keys.firmware,
    sanitize: source.overrides.sanitize ?? keys.sanitize,
    analyses: source.overrides.analyses,
    mode: source.overrides.mode ?? keys.mode,
    config: keys.config && Object.fromEntries(keys.config),
    lenient,
  };
  const key = JSON.stringify(launch);
  const read = source.boardCache.get(key) ?? planBoard(launch);
  source.boardCache.set(key, read);
  const sensors = Object.fromEntries((keys.sensors ?? []).map(({ name, value }) => [name, value]));
  return {
    ...(await read),
    deny,
    allowNet,
    sensors,
    offline: keys.offline,
    deviceTime: keys["device-time"],
    uptime: (keys.uptime ?? 0) / 1000,
    tape: keys.answers,
  };
}
