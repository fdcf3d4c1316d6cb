/** Which way data can go through an app, by the roles in the table of host functions. Data itself is not followed. */
import type { Capability } from "../capabilities/catalogue.ts";
import { type HostFunction, hasRole, type Role } from "../host-bindings/define.ts";
import { HOST_FUNCTIONS } from "../host-bindings/table.ts";
import { unique } from "../support/lists.ts";
import { once } from "../support/once.ts";
import type { Profile } from "./profile.ts";
import type { Flows } from "./types.ts";

const inRole = (hosts: readonly HostFunction[], role: Role): HostFunction[] =>
  hosts.filter((host) => hasRole(host, role));

export function flowsOf({ analysis }: Profile): Flows {
  const names = (role: Role): string[] =>
    unique(inRole(analysis.calls, role).map(({ name }) => name));
  return { sources: names("source"), sinks: names("sink"), handovers: names("handover") };
}

const tabled = once(() => ({
  source: inRole(HOST_FUNCTIONS, "source"),
  sink: inRole(HOST_FUNCTIONS, "sink"),
}));

/** The sources or sinks that the code reaches, and those that an unused capability holds ready for an update. */
export function withinReach(profile: Profile, role: "source" | "sink"): HostFunction[] {
  const { analysis, granted, needed } = profile;
  const isSpare = (each: Capability): boolean => granted.has(each) && !needed.has(each);
  return tabled()[role].filter((host) => analysis.calls.includes(host) || host.needs.some(isSpare));
}

const families = once(() => new Map(HOST_FUNCTIONS.map(({ name, family }) => [name, family])));

/** Returns the family of a host function that a report names. */
export function familyOf(name: string): string | undefined {
  return families().get(name);
}
