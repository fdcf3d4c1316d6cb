import { posix } from "node:path";
import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { Manifest } from "../../manifest/types.ts";
import { type Call, type Command, columns, Failure, orFail } from "../command.ts";
import { CARD_APPS } from "../files/file-system.ts";
import { fromFile, install, validate, withReasonLogged } from "../installer.ts";

const MAX_SCANNED = 8;
const NO_USB = "USB storage support not enabled";

/** Returns the heap and stack sizes that the firmware shows. They have no effect on a run. */
export function sizesOf({ heap_kb, stack_kb }: Manifest): { heap: number; stack: number } {
  return {
    heap: typeof heap_kb === "number" ? heap_kb : 16,
    stack: typeof stack_kb === "number" ? stack_kb : 4,
  };
}

async function list({ system, print }: Call): Promise<void> {
  const apps = await system.apps();
  print("", "=== Installed Apps ===");
  for (const { id, name, version, state, size, autoRestart } of apps) {
    const row = columns(
      [0, 16, 8],
      `${String(id).padStart(2)}:`,
      name,
      version,
      state,
      size,
      "bytes",
    );
    print(autoRestart ? `${row} [auto-restart]` : row);
  }
  print(`Total: ${apps.length}`);
}

async function info({ system, print }: Call, name: string): Promise<void> {
  const app = (await system.apps()).find((each) => each.name === name);
  if (!app) throw new Failure(`App not found: ${name}`, -ERRNO.ENOENT);
  const { heap, stack } = sizesOf(app.manifest);
  print("", "=== App Info ===", `Name: ${name}`, `Version: ${app.version}`, `State: ${app.state}`);
  print(`Size: ${app.size} bytes`, `Heap: ${heap} KB`, `Stack: ${stack} KB`);
  print(`Crash count: ${app.crashes}`, `Auto-restart: ${app.autoRestart ? "Yes" : "No"}`);
}

function control(
  verb: "start" | "stop" | "restart" | "uninstall",
  done: string,
  help: string,
): Command {
  return {
    help: `${help} app <name>`,
    usage: `app ${verb} <name>`,
    takes: [1],
    completes: "app",
    async run({ device, print }, name: string) {
      await orFail(
        device.apps[verb](name),
        (code) => `Failed to ${verb} app: ${name}${verb === "start" ? `  (${code})` : ""}`,
      );
      print(`App ${done}: ${name}`);
    },
  };
}

/** Finds the SD card's `.wasm` of that name, or else its package. */
async function onCard({ files }: Call, name: string): Promise<string> {
  for (const extension of ["wasm", "akpkg"]) {
    const path = posix.resolve(`${CARD_APPS}/${name}.${extension}`);
    if (await files.stat(path)) return path;
  }
  throw new DeviceError("ENOENT");
}

async function installFrom(call: Call, name: string, source: string): Promise<void> {
  const { system } = call;
  const hasFlash = system.firmware.features.includes("install-from-flash");
  if (source === "usb") throw new Failure(NO_USB, -ERRNO.ENOTSUP);
  if (source !== "sd" && !(source === "lfs" && hasFlash)) {
    throw new Failure(
      `Unknown source '${source}'. Use ${hasFlash ? "sd, usb or lfs" : "sd or usb"}.`,
    );
  }
  const work = async (): Promise<number> => {
    const inFlash = posix.resolve(name.startsWith("/") ? name : `/lfs/pkgs/${name}.akpkg`);
    return install(
      system,
      await fromFile(system, source === "sd" ? await onCard(call, name) : inFlash),
    );
  };
  await orFail(work(), (code) => `Install failed (${code}): ${name} from ${source}`);
  call.print(`Installed '${name}' from ${source}`);
}

async function scan({ files, print }: Call, source: string): Promise<void> {
  if (source === "usb") throw new Failure(NO_USB, -ERRNO.ENOTSUP);
  if (source !== "sd") throw new Failure(`Unknown source: ${source}`);
  const entries = await orFail(files.list(CARD_APPS), () => `Scan failed for ${source}`);
  const stems = entries.flatMap(
    ({ name, kind }) => (kind === "file" && /^(.+)\.(wasm|aot|akpkg)$/i.exec(name)?.[1]) || [],
  );
  const names = [...new Set(stems)].slice(0, MAX_SCANNED);
  print("", `=== ${source} Apps Found ===`, ...names.map((name, index) => `${index + 1}: ${name}`));
  print(`Total: ${names.length}`);
}

async function runFromCard(call: Call, name: string): Promise<void> {
  const { system, device } = call;
  const work = async (): Promise<void> => {
    const delivery = await fromFile(system, await onCard(call, name));
    const app = await withReasonLogged(system, () => validate(system, delivery));
    await device.apps.runOnce(app, name);
  };
  await orFail(work(), (code) => {
    if (code === -ERRNO.EEXIST) return `'${name}' is installed — use: app start ${name}`;
    if (code === -ERRNO.EBUSY) return `'${name}' is already running from SD`;
    return `Failed to run '${name}' from SD: ${code}`;
  });
  call.print(`Running '${name}' from SD card`);
}

export const app: Command = {
  help: "App management commands",
  subcommands: {
    list: { help: "List installed apps", run: list },
    info: {
      help: "Show app info <name>",
      usage: "app info <name>",
      takes: [1],
      completes: "app",
      run: info,
    },
    start: control("start", "started", "Start"),
    stop: control("stop", "stopped", "Stop"),
    restart: control("restart", "restarted", "Restart"),
    uninstall: control("uninstall", "uninstalled", "Uninstall"),
    install: {
      help: "Install app from SD/USB: <name> <sd|usb>",
      usage: "app install <name> <sd|usb>",
      takes: [2],
      completes: "path",
      run: installFrom,
    },
    scan: { help: "Scan for apps in SD/USB", usage: "app scan <sd|usb>", takes: [1], run: scan },
    run_sd: {
      help: "Run app directly from SD card <name>",
      usage: "app run_sd <name>",
      takes: [1],
      run: runFromCard,
    },
  },
};
