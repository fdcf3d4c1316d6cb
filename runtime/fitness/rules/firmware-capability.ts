import { spell } from "../../../capabilities/catalogue.ts";
import { grantFor } from "../../../capabilities/grant.ts";
import { expand } from "../../../capabilities/names.ts";
import { unique } from "../../../support/lists.ts";
import { listed } from "../../../support/text.ts";
import type { FitnessRule } from "../rule.ts";

/** This limit is above the number of known capability names. */
const MAX_OBSTACLES = 100;

export const firmwareCapability: FitnessRule = {
  id: "firmware-capability",
  severity: "high",
  explanation:
    "The named firmware ignores a name in the manifest. Low if the code loses nothing by that.",
  remedy: "Use the names that this firmware knows, or aim at a newer one.",
  check({ app, firmware, usage }) {
    if (!usage || !firmware.version) return [];
    const names = unique(app.manifest.capabilities);
    const effective = grantFor(names, firmware);
    const ignored = names.filter(
      (name) => expand(name, firmware) === undefined && expand(name)?.length !== 0,
    );
    return ignored.slice(0, MAX_OBSTACLES).map((name) => {
      const lost = (expand(name) ?? []).filter(
        (each) => usage.required.has(each) && !effective.has(each),
      );
      const known = unique(lost.map((each) => spell(each, "shipped"))).filter((each) =>
        expand(each, firmware),
      );
      return {
        capability: name,
        severity: lost.length > 0 ? "high" : "low",
        message: `firmware ${firmware.name} ignores the name ${name}${lost.length > 0 ? ", which the code needs" : ""}`,
        remedy: known.length > 0 ? `Write ${listed(known)}.` : undefined,
      };
    });
  },
};
