import { type Capability, spell } from "../../capabilities/catalogue.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import { type Grant, grantFor, type Need } from "../../capabilities/grant.ts";
import { lineAllowing } from "../../manifest/advice.ts";
import type { App } from "../../manifest/types.ts";

/** What decides a call, besides the app's manifest. */
export interface GatePolicy {
  readonly firmware: Firmware;
  /** Capabilities that the run takes from every app. */
  readonly withheld: Grant;
}

export function grantOf(app: App, { firmware, withheld }: GatePolicy): Grant {
  const declared = grantFor(app.manifest.capabilities, firmware);
  return new Set([...declared].filter((each) => !withheld.has(each)));
}

/** Returns advice on how to let a denied call through. */
export function remedyFor(app: App, { firmware, withheld }: GatePolicy, need: Need): string {
  const capability = need[0] as Capability;
  const declared = (by?: Firmware): boolean =>
    need.some((each) => grantFor(app.manifest.capabilities, by).has(each));
  if (declared(firmware) && withheld.has(capability))
    return "This run takes it away with --deny, or with the viewer's switch.";
  if (!grantFor([spell(capability, "shipped")], firmware).has(capability)) {
    return `Firmware ${firmware.name} has no name for it: only '*' grants it there.`;
  }
  if (declared()) {
    return `Firmware ${firmware.name} knows it only as '${spell(capability, "shipped")}'.`;
  }
  const place = app.source === "default" ? "give it a manifest with" : "its manifest needs";
  return `To allow it, ${place}:\n  ${lineAllowing(app, capability)}`;
}
