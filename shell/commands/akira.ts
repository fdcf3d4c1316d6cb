import { DEFAULT_IPC } from "../../devices/hardware.ts";
import type { OtaStage } from "../../devices/sim/system/ota.ts";
import { MAX_TOPICS } from "../../host-bindings/apps/topics.ts";
import { type Call, type Command, columns, Failure, orFail } from "../command.ts";
import { LEVELS } from "../device-log.ts";
import { RELEASE } from "../system.ts";
import { sizesOf } from "./app.ts";
import { modulesNamed } from "./log.ts";
import { heapUse } from "./sys.ts";

const WIDTHS = [4, 24, 10, 8, 7, 7];
/** The build date is fixed, so that a transcript repeats. */
const BUILT = "Jan  1 1970 00:00:00";

const OTA_STATES: Readonly<Record<OtaStage, [name: string, percent: number]>> = {
  idle: ["Idle", 0],
  "in progress": ["Starting", 0],
  receiving: ["Receiving", 0],
  validating: ["Validating", 100],
  installing: ["Installing", 100],
  complete: ["Complete", 100],
  error: ["Error", 0],
};

async function apps({ system, print }: Call): Promise<void> {
  const all = await system.apps();
  if (all.length === 0) return print("No apps installed.");
  print(columns(WIDTHS, "ID", "NAME", "VERSION", "STATE", "HEAP KB", "STACK KB"));
  print(columns(WIDTHS, ...WIDTHS.map((width) => "-".repeat(width))));
  for (const { id, name, version, state, manifest } of all) {
    const { heap, stack } = sizesOf(manifest);
    print(columns(WIDTHS, id, name, version, state, heap, stack));
  }
  const running = all.filter(({ state }) => state === "RUNNING");
  print("", `Total: ${all.length} app(s), ${running.length} running`);
}

function control(verb: "start" | "stop", done: string): Command {
  return {
    help: `${verb === "start" ? "Start" : "Stop"} app: akira ${verb} <name>`,
    usage: `akira ${verb} <name>`,
    takes: [1],
    completes: "app",
    async run({ device, print }, name: string) {
      await orFail(device.apps[verb](name), (code) => `Failed to ${verb} '${name}': ${code}`);
      print(`${done}: ${name}`);
    },
  };
}

async function mem({ device, print }: Call): Promise<void> {
  const [{ used, free }, all] = await Promise.all([heapUse(device), device.apps.details()]);
  print("=== AkiraOS Memory Report ===", `Kernel heap: allocated=${used} B  free=${free} B`);
  print("PSRAM: not available on this board");
  if (all.length === 0) return;
  print("", "Running apps:", `  ${columns([24, 8, 8, 7], "NAME", "STATE", "HEAP KB", "STACK KB")}`);
  for (const { id, name, state, manifest, crashes } of all) {
    const { heap, stack } = sizesOf(manifest);
    const cells = [`[${id}]`, name, state, `heap=${heap}`, `stack=${stack}`, `crashes=${crashes}`];
    if (state === "RUNNING") print(`  ${columns([0, 22, 8, 10, 11], ...cells)}`);
  }
}

async function caps({ device, print }: Call, only?: string): Promise<void> {
  const all = await device.apps.details();
  if (all.length === 0) return print("No apps.");
  print(columns([25, 11], "NAME", "STATE", "PERMISSIONS"));
  for (const { name, state, manifest } of all) {
    // The firmware prints the heap's size here, not the permissions.
    const value = `0x${sizesOf(manifest).heap.toString(16).padStart(4, "0")}`;
    if ((only ?? name) === name) print(columns([25, 11], name, state, value));
  }
}

function ipc({ device, print }: Call): void {
  const { messageBytes, queueDepth } = { ...DEFAULT_IPC, ...device.hardware.ipc };
  print(
    `IPC max topics: ${MAX_TOPICS}  msg max size: ${messageBytes} B  queue depth: ${queueDepth}`,
  );
}

async function ota({ device, print }: Call, action?: string): Promise<void> {
  const [state, percent] = OTA_STATES[(await device.inspect("ota")).stage];
  print(`OTA state:  ${state}`, `Progress:   ${percent}% (0 / 0 bytes)`);
  if (action !== "confirm" && action !== "rollback") return;
  const work = action === "confirm" ? device.os.confirmFirmware() : device.os.rollBackFirmware();
  await orFail(work, () => `${action}: Boot request failed`);
  print(`${action}: OK`);
}

function log({ session, print }: Call, module: string, written: string): void {
  const level = written === "off" ? "none" : LEVELS.slice(1).find((each) => each === written);
  if (!level) throw new Failure(`Unknown level '${written}'`);
  for (const each of modulesNamed(module)) session.logs.set(each, level);
  print(`Log level for '${module}' set to ${written}`);
}

function version({ system, print }: Call): void {
  print(`AkiraOS ${RELEASE.version} "${RELEASE.codename}"`, `Zephyr v${RELEASE.zephyr}`);
  print(`Board:  ${system.boardName}`, `Built:  ${BUILT}`);
}

export const akira: Command = {
  help: "AkiraOS runtime commands",
  subcommands: {
    apps: { help: "List installed/running WASM apps", run: apps },
    start: control("start", "Started"),
    stop: control("stop", "Stopped"),
    mem: { help: "Memory usage report", run: mem },
    caps: { help: "Show app capabilities: akira caps [name]", completes: "app", run: caps },
    ipc: { help: "IPC channel statistics", run: ipc },
    ota: { help: "OTA status/control: akira ota [confirm|rollback]", run: ota },
    log: {
      help: "Set log level: akira log <module> <off|err|wrn|inf|dbg>",
      usage: "akira log <module> <level>",
      usageNotes: ["  level: off err wrn inf dbg"],
      takes: [2],
      run: log,
    },
    version: { help: "AkiraOS build info", run: version },
  },
};
