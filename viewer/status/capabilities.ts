import { CAPABILITIES, type Capability, spell } from "../../capabilities/catalogue.ts";
import { firmwareNamed } from "../../capabilities/firmware.ts";
import { capabilitiesNamed, grantFor } from "../../capabilities/grant.ts";
import type { AppOnBoard } from "../../runtime/board/operations/status.ts";
import type { BoardSetup } from "../../runtime/setup.ts";
import { listed } from "../../support/text.ts";
import type { CapabilityStatus } from "../protocol.ts";

/** How often each function was denied, by the capability that it lacked. */
export type Denials = Map<Capability, Map<string, number>>;

/**
 * Returns a row for each name in the manifest, and for each undeclared capability that a call was
 * denied for.
 */
export function capabilitiesOf(
  app: AppOnBoard,
  denials: Denials,
  setup: BoardSetup,
): CapabilityStatus[] {
  const firmware = firmwareNamed(setup.firmware);
  const withheld = capabilitiesNamed(setup.deny);
  const declared = grantFor(app.capabilities, firmware);
  const allowedCalls = new Map<Capability | undefined, number>();
  for (const { needs, allowedCalls: count } of app.imports) {
    const used = needs.find((each) => declared.has(each) && !withheld.has(each));
    allowedCalls.set(used, (allowedCalls.get(used) ?? 0) + count);
  }

  const row = (name: string, grants: Capability[]): CapabilityStatus => {
    const present = grants.every((each) => withheld.has(each)) ? "withheld" : "granted";
    return {
      name,
      reason: reasonFor(grants),
      standing: grants.some((each) => declared.has(each)) ? present : "undeclared",
      calls: sum(grants.map((each) => allowedCalls.get(each) ?? 0)),
      denial: denialOf(grants, denials, app),
    };
  };

  const named = new Map(app.capabilities.map((name) => [name, [...grantFor([name], firmware)]]));
  const missing = new Map<string, Capability[]>();
  for (const each of denials.keys()) {
    const name = spell(each, app.dialect);
    if (!declared.has(each)) missing.set(name, [...(missing.get(name) ?? []), each]);
  }
  return [...missing, ...named]
    .filter(([, grants]) => grants.length > 0)
    .map(([name, grants]) => row(name, grants));
}

function denialOf(
  grants: readonly Capability[],
  denials: Denials,
  { remedies }: AppOnBoard,
): CapabilityStatus["denial"] {
  const first = grants.find((each) => denials.has(each));
  if (first === undefined) return undefined;
  const refused = grants.flatMap((each) => [...(denials.get(each) ?? [])]);
  return {
    count: sum(refused.map(([, count]) => count)),
    calls: listed([...new Set(refused.map(([name]) => name))]),
    remedy: remedies[first] ?? "",
  };
}

function reasonFor(grants: readonly Capability[]): string {
  const reasons = [...new Set(grants.map((each) => CAPABILITIES[each].reason))];
  return reasons.length > 2 ? `grants ${grants.length} capabilities at once` : reasons.join("; ");
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
