import { AkiraError } from "../support/errors.ts";
import { suggest } from "../support/nearest.ts";
import type { Capability } from "./catalogue.ts";
import { type Firmware, LATEST } from "./firmware.ts";
import { CAPABILITY_NAMES, expand } from "./names.ts";

/** What an app may do. */
export type Grant = ReadonlySet<Capability>;

/**
 * The capabilities that allow a call, least powerful first. Any one is enough. An empty list is
 * ungated.
 */
export type Need = readonly Capability[];

/**
 * Returns the capabilities that a manifest's names grant. A name that the firmware lacks grants
 * nothing.
 */
export function grantFor(names: readonly string[], firmware: Firmware = LATEST): Grant {
  return new Set(names.flatMap((name) => expand(name, firmware) ?? []));
}

/** As `grantFor`, for names that a user typed. Throws on a misspelling. */
export function capabilitiesNamed(names: readonly string[]): Grant {
  const unknown = names.find((name) => expand(name) === undefined);
  if (unknown !== undefined) {
    throw new AkiraError(`Unknown capability '${unknown}'`, suggest(unknown, CAPABILITY_NAMES));
  }
  return grantFor(names);
}

export function allows(grant: Grant, need: Need): boolean {
  return need.length === 0 || need.some((capability) => grant.has(capability));
}
