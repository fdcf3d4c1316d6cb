/** Remedies that show the very lines to write, for one app. */
import type { NamedKind } from "../host-bindings/define.ts";
import { capabilitiesLine } from "../manifest/advice.ts";
import { unique } from "../support/lists.ts";
import { leastGrant } from "./least-grant.ts";
import type { Profile } from "./profile.ts";

/** As many hosts as a device keeps of a `network_policy`. */
const POLICY_HOSTS = 4;

export function manifestLine({ app }: Profile, key: string, value: unknown): string {
  return `${app.syntax === "lines" ? key : `"${key}"`}: ${JSON.stringify(value)}`;
}

/** Advises the least grant. */
export function fittedGrant(profile: Profile): string {
  const { app, signature } = profile;
  const line = capabilitiesLine(leastGrant(profile), app.syntax);
  return signature && signature.state !== "absent"
    ? `Write ${line} in its manifest, then pack and sign it again.`
    : `Write ${line} in its manifest; \`akira audit --fix\` does.`;
}

export function widerGrant({ app }: Profile, name: string): string {
  const written = app.source === "default" ? [] : app.manifest.capabilities;
  return `write ${capabilitiesLine(unique([...written, name]), app.syntax)} in its manifest`;
}

export function waiverOf({ app }: Profile, rule: string, capability?: string): string {
  const fields = Object.entries({ rule, app: app.manifest.name, capability, reason: "…" });
  const written = fields.flatMap(([key, value]) =>
    value ? `"${key}": ${JSON.stringify(value)}` : [],
  );
  return `add { ${written.join(", ")} } to the policy's waivers`;
}

/** How to limit where an app can send. `network_policy` binds sockets alone, and not on every release. */
export function confinement(profile: Profile): string[] {
  const { held, app } = profile;
  const inPolicy = (kind: NamedKind): string[] => {
    const values = constantsOf(profile, kind);
    return values.length > 0
      ? [
          `hold it to "${kind}s": [${values.map((each) => JSON.stringify(each)).join(", ")}] in an audit policy`,
        ]
      : [];
  };
  const hosts = constantsOf(profile, "host");
  const { deny_all, allowed_hosts } = app.manifest.network_policy ?? {};
  const isOpen = held.has("network.client") && !deny_all && (allowed_hosts?.includes("*") ?? true);
  const canConfine = isOpen && hosts.length > 0 && hosts.length <= POLICY_HOSTS;
  const line = manifestLine(profile, "network_policy", {
    ...app.manifest.network_policy,
    allowed_hosts: hosts,
  });
  return [
    ...(canConfine
      ? [`write ${line} in its manifest (firmware 1.5.8 ignores that)`]
      : inPolicy("host")),
    ...inPolicy("topic"),
  ];
}

/** Empty if any is computed. */
function constantsOf({ analysis }: Profile, kind: NamedKind): (string | number)[] {
  const uses = analysis.constants.filter((use) => use.kind === kind);
  return uses.some(({ computed }) => computed) ? [] : unique(uses.flatMap(({ values }) => values));
}
