import { type Capability, spell } from "../../capabilities/catalogue.ts";
import { grantFor, type Need } from "../../capabilities/grant.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import { lineAllowing } from "../../manifest/advice.ts";
import type { Task } from "./task.ts";

/** Counts a denied call, explains the first for each capability, and gives the device's error code. */
export function refuse(task: Task, host: HostFunction, position: number, need: Need): number {
  const { machine, meter, program } = task;
  const capability = need[0] as Capability;
  meter.denied[position] = (meter.denied[position] ?? 0) + 1;
  machine.emit({ type: "denied", app: task.name, name: host.name, capability });
  if (!program.explained.has(capability)) {
    program.explained.add(capability);
    const name = spell(capability, task.dialect);
    task.warn(
      `${host.name} was denied, for lack of the capability '${name}'`,
      remedyFor(task, need),
    );
  }
  return machine.firmware.name === "1.5.8" ? (host.deniedOn158 ?? host.denied) : host.denied;
}

export function remedyFor(
  { machine, program: { app } }: Pick<Task, "machine" | "program">,
  need: Need,
): string {
  const { firmware, withheld } = machine;
  const capability = need[0] as Capability;
  const declared = (by?: typeof firmware): boolean =>
    need.some((each) => grantFor(app.manifest.capabilities, by).has(each));
  if (declared(firmware) && withheld.has(capability)) return "This run takes it away with --deny.";
  if (!grantFor([spell(capability, "shipped")], firmware).has(capability)) {
    return `Firmware ${firmware.name} has no name for it: only '*' grants it there.`;
  }
  if (declared()) {
    return `Firmware ${firmware.name} knows it only as '${spell(capability, "shipped")}'.`;
  }
  const place = app.source === "default" ? "give it a manifest with" : "its manifest needs";
  return `To allow it, ${place}:\n  ${lineAllowing(app, capability)}`;
}
