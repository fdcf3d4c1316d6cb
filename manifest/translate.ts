import { type Dialect, spell } from "../capabilities/catalogue.ts";
import { grantFor } from "../capabilities/grant.ts";
import { expand, isDocumentedName } from "../capabilities/names.ts";
import { listed } from "../support/text.ts";
import { DOCUMENTED_QUOTA } from "./fields.ts";
import type { Manifest } from "./types.ts";

export interface Translation {
  readonly manifest: Manifest;
  /** Where the other dialect cannot say the same, and what it says instead. */
  readonly changes: readonly string[];
}

/**
 * Returns the nearest manifest in a dialect. It never grants less, and `changes` says if it grants
 * more.
 */
export function translateManifest(manifest: Manifest, to: Dialect): Translation {
  const capabilities = translateNames(manifest.capabilities, to);
  const before = grantFor(manifest.capabilities);
  // Only the documented names tell the two halves of `network.use` apart.
  const gained = [...grantFor(capabilities)]
    .filter((capability) => !before.has(capability))
    .map((capability) =>
      spell(capability, capability.startsWith("network.") ? "documented" : "shipped"),
    );
  const changes = gained.length === 0 ? [] : [`the ${to} names also grant ${listed(gained)}`];
  let { memory_quota } = manifest;
  if (to === "documented" && memory_quota === 0) {
    memory_quota = DOCUMENTED_QUOTA.usual;
    changes.push(`a documented manifest has no unlimited quota, so it is now ${memory_quota}`);
  }
  return { manifest: { ...manifest, capabilities, memory_quota }, changes };
}

/** Names that are already right, unknown, or without a counterpart stay as they are. */
export function translateNames(names: readonly string[], to: Dialect): string[] {
  const translated = names.flatMap((name) => {
    const grants = expand(name);
    const isRight = isDocumentedName(name) === (to === "documented");
    if (grants === undefined || isRight || name === "*") return [name];
    return grants.map((capability) => spell(capability, to));
  });
  return [...new Set(translated)];
}
