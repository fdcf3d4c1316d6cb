import { DeviceError } from "../../devices/errno.ts";
import { encodeUtf8 } from "../../support/bytes.ts";
import type { Change, ChangeAction, ChangeArguments, LoggedChange } from "../changes.ts";
import { sendInput } from "./commands.ts";
import type { Machine } from "./machine.ts";
import { appMemory } from "./operations/apps.ts";
import * as display from "./operations/display.ts";
import * as files from "./operations/files.ts";
import { firmwareUpload, radioTake } from "./operations/parts.ts";

type Handlers = {
  readonly [Action in ChangeAction]: (machine: Machine, args: ChangeArguments[Action]) => unknown;
};

const HANDLERS = {
  send: (machine, { part, input }) => sendInput(machine, part, input),
  "fail-allocations"(machine, { on }) {
    machine.allocationsFail = on;
  },
  "fail-call": ({ callFaults }, { name, fails }) => callFaults.set(name, fails),
  reboot(machine) {
    machine.apps.forgetStarts();
    machine.reboot("requested");
  },
  "power-cut": (machine) => machine.cutPower(),
  "arm-power-cut": ({ supply }, { after }) => supply.cutAfter(after),

  install: ({ apps }, { app, name, replace }) => apps.install(app, { name, replace }),
  "run-once": ({ apps }, { app, name }) => apps.runOnce(app, name),
  uninstall: ({ apps }, { name }) => apps.uninstall(name),
  start({ apps }, { name }) {
    apps.forgetStarts();
    apps.start(name);
  },
  stop: ({ apps }, { name }) => apps.stop(name),
  restart({ apps }, { name }) {
    apps.forgetStarts();
    apps.restart(name);
  },
  "auto-restart": ({ apps }, { name, enabled }) => apps.setAutoRestart(name, enabled),
  "write-memory": (machine, { name, address, data }) =>
    appMemory(machine, name, address, data.length).set(data),

  fill: (machine, { rectangles }) => display.displayFill(machine, rectangles),
  line: (machine, { segment }) => display.displayLine(machine, segment),
  brightness: (machine, { percent }) => display.displayBrightness(machine, percent),
  blank: (machine, { blanked }) => display.displayBlank(machine, blanked),

  "configure-pin": ({ board }, { pin, mode }) => board.gpio.configure(pin, mode),
  "read-pin": ({ board }, { pin }) => board.gpio.read(pin),
  "set-setting": ({ board }, { key, value }) => board.settings.set(key, encodeUtf8(value)),
  "delete-setting"({ board }, { key }) {
    if (!board.settings.delete(key)) throw new DeviceError("ENOENT");
  },
  "tune-radio": ({ board }, { tuning }) => board.rf.tune(tuning),
  "send-packet": ({ board }, { data }) => board.rf.send(data),
  "receive-packet": radioTake,
  "upload-firmware": (machine, { version, delayMillis }) =>
    firmwareUpload(machine, version, delayMillis),
  "confirm-firmware": ({ board }) => board.ota.confirm(),
  "roll-back-firmware": ({ board }) => board.ota.rollBack(),

  "replace-file": (machine, args) => files.fileReplace(machine, args, args.data),
  "write-file": (machine, args) => files.fileWrite(machine, args, args.data, args.offset),
  "truncate-file": (machine, args) => files.fileTruncate(machine, args, args.length),
  "make-folder": files.fileMakeFolder,
  "remove-file": files.fileRemove,
} satisfies Handlers;

export type ChangeResult<Action extends ChangeAction> = Awaited<
  ReturnType<(typeof HANDLERS)[Action]>
>;

/** The one way in for the outside world. Carries out a change, logs it and emits it as an event. */
export function applyChange(machine: Machine, change: Change): unknown {
  const handler = HANDLERS[change.action] as (machine: Machine, args: Change) => unknown;
  const { micros } = machine.clock;
  const position = machine.scheduler.noteChange();
  // Listeners get the change before the events that it causes.
  const slot = machine.kernel.nextEventSlot;
  let result: LoggedChange["result"] = "refused";
  try {
    const reply = handler(machine, change);
    result = reply instanceof Promise ? "handed-on" : "done";
    return reply;
  } finally {
    const entry = { micros, position, board: machine.index, change, result };
    machine.kernel.inputLog.add(entry);
    machine.emit({ type: "change", ...entry }, slot);
  }
}
