import type { Device } from "../../runtime/device.ts";
import { describeCall, describeTrap, formatTime } from "../../runtime/explain.ts";
import { printable } from "../../support/text.ts";
import { outputBacklog } from "../backlog.ts";
import { fail, note, print, warn } from "../terminal.ts";

/** Prints a device's log on standard output, and its warnings, trace and traps on standard error. */
export function narrate(device: Device): void {
  for (const { message, remedy } of device.warnings) warn(printable(message), remedy);
  narrateFromNow(device);
}

/** As `narrate`, for a replay whose earlier warnings the run has already printed. */
export function narrateFromNow(device: Device): void {
  const { setup } = device;
  device.clock.throttleBy(outputBacklog);
  const several = setup.apps.length + setup.installed.length > 1;
  const prefix = (app: string): string => (several ? `${app}: ` : "");
  device.on("warning", ({ message, remedy }) => warn(printable(message), remedy));
  device.on("log", ({ app, text }) => print(printable(prefix(app) + text.replace(/\r?\n$/, ""))));
  device.on("app", ({ app, end }) => {
    if (end?.trap) fail(describeTrap(app, end.trap), end.trap.remedy);
  });
  device.on("net", (event) => {
    if (event.action === "listen") note(`Listening on 127.0.0.1:${event.port} (${event.protocol})`);
  });
  if (setup.trace) printCalls(device, several);
}

/** Prints each host call on standard error. The device must have been launched with `trace`. */
export function printCalls(device: Device, namesApps: boolean): void {
  device.clock.throttleBy(outputBacklog);
  device.on("call", (call) => {
    const verdict = call.verdict === "allowed" ? " allowed" : "";
    note(
      `[${formatTime(call.micros).padStart(10)}] ${namesApps ? `${printable(call.app)}: ` : ""}${describeCall(call)}${verdict}`,
    );
  });
}
