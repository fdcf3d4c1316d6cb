import { posix } from "node:path";
import { DeviceError } from "../../devices/errno.ts";
import { AkiraError } from "../../support/errors.ts";
import { type Call, type Command, columns } from "../command.ts";
import { fromFile, validate } from "../installer.ts";

const WIDTHS = [3, 20, 10, 10];

/** Replies to a refusal as the documents do: each reason, and then the verdict. */
function documented(
  verb: string,
  work: (call: Call, subject: string) => Promise<void>,
): Command["run"] {
  return async (call, subject = "") => {
    try {
      await work(call, subject);
    } catch (error) {
      const isRefusal =
        error instanceof DeviceError || (error instanceof AkiraError && error.kind === "input");
      if (!isRefusal) throw error;
      const reasons = error.message.replace(
        /^[a-z]+ /,
        (word) => word.charAt(0).toUpperCase() + word.slice(1),
      );
      for (const line of [...reasons.split("\n"), `Failed to ${verb} app`]) {
        call.say("error", `[ERR] ${line}`);
      }
    }
  };
}

async function load({ system, session, device, files }: Call, written: string): Promise<void> {
  const path = posix.resolve(session.folder, written);
  if ((await files.stat(path))?.kind !== "file") {
    throw new DeviceError("ENOENT", `File not found: ${path}`);
  }
  const app = await validate(system, await fromFile(system, path));
  await device.apps.install(app);
  system.log.write("inf", "wasm", `Loading app: ${path}`);
  system.log.write("inf", "wasm", `App loaded: ${app.manifest.name}`);
}

async function unload({ device, system }: Call, name: string): Promise<void> {
  await device.apps.uninstall(name);
  system.log.write("inf", "wasm", `App unloaded: ${name}`);
}

async function status({ device, print }: Call, only: string): Promise<void> {
  const all = await device.apps.list();
  const shown = all.filter(({ name }) => only === "" || name === only);
  if (only !== "" && shown.length === 0) {
    throw new DeviceError("ENOENT", `no app named '${only}' is installed`);
  }
  const reports = (await device.report()).apps;
  const running = all.filter(({ state }) => state === "RUNNING").length;
  const limits = device.hardware.memory;
  print(
    `Apps: ${all.length} of ${limits.installed} loaded, ${running} of ${limits.running} running`,
  );
  if (shown.length > 0) print(columns(WIDTHS, "ID", "NAME", "VERSION", "STATE", "MEMORY"));
  for (const { id, name, version, state } of shown) {
    const { used = 0, peak = 0, quota = 0 } = reports.find(({ app }) => app === name)?.memory ?? {};
    const memory = `${state === "RUNNING" ? used : 0} / ${quota || "unlimited"} bytes, peak ${peak}`;
    print(columns(WIDTHS, id, name, version, state, memory));
  }
}

async function list({ device, print }: Call): Promise<void> {
  const apps = await device.apps.list();
  if (apps.length === 0) return print("No apps loaded.");
  print(columns(WIDTHS, "ID", "NAME", "VERSION", "STATE", "SIZE"));
  for (const { id, name, version, state, size } of apps) {
    print(columns(WIDTHS, id, name, version, state, `${size} bytes`));
  }
}

function byName(
  verb: string,
  help: string,
  work: (call: Call, name: string) => Promise<void>,
): Command {
  return {
    help,
    usage: `wasm ${verb} <name>`,
    takes: [1],
    completes: "app",
    run: documented(verb, work),
  };
}

export const wasm: Command = {
  help: "WebAssembly app commands",
  only: "docs",
  subcommands: {
    load: {
      help: "Validate and install an app <path>",
      usage: "wasm load <path>",
      takes: [1],
      completes: "path",
      run: documented("load", load),
    },
    start: byName("start", "Start an app <name>", ({ device }, name) => device.apps.start(name)),
    stop: byName("stop", "Stop an app <name>", ({ device }, name) => device.apps.stop(name)),
    unload: byName("unload", "Stop and remove an app <name>", unload),
    list: { help: "List loaded apps", run: list },
    status: {
      help: "Show state and memory [name]",
      completes: "app",
      run: documented("find", status),
    },
  },
};
