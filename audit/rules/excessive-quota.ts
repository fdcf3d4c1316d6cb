import type { Capability } from "../../capabilities/catalogue.ts";
import { allows } from "../../capabilities/grant.ts";
import { manifestLine } from "../remedies.ts";
import { quotaText } from "../wording.ts";
import { FILE_READING, FILE_WRITING, NETWORK, RADIOS, SENSING } from "./groups.ts";
import type { Rule } from "./rule.ts";

interface Kind {
  readonly name: string;
  /** An app of this kind has one capability of each list. */
  readonly needs: readonly (readonly Capability[])[];
  /** The largest usual quota, in KiB. */
  readonly most: number;
}

/** The upper ends of AkiraOS's guide, the largest first. */
const GUIDE: readonly Kind[] = [
  { name: "a gateway", needs: [NETWORK, RADIOS], most: 128 },
  { name: "a network client", needs: [NETWORK], most: 128 },
  { name: "a data logger", needs: [[...FILE_READING, ...FILE_WRITING]], most: 96 },
  { name: "a sensor monitor", needs: [[...SENSING, "i2c"]], most: 80 },
  { name: "a display UI", needs: [["display.write"]], most: 64 },
  { name: "an RF beacon", needs: [["rf.transceive"]], most: 32 },
];

/** An app that the guide has no row for is compared with the default quota. */
const PLAIN: Kind = { name: "a simple app", needs: [], most: 64 };

export const excessiveQuota: Rule = {
  id: "excessive-quota",
  severity: "medium",
  explanation:
    "One of AkiraOS's red flags: a quota above its guide for what the code requires. Low if the app declares just what it uses, all of it low-risk.",
  remedy: "Lower `memory_quota`; `--observe` shows how much the app allocates.",
  weighsRights: true,
  check(subject) {
    const { app, required, uses } = subject;
    const quota = app.manifest.memory_quota;
    const fits = ({ needs }: Kind): boolean => needs.every((anyOf) => allows(required, anyOf));
    const { name, most } = GUIDE.find(fits) ?? PLAIN;
    // Under a shipped manifest the quota bounds `mem_alloc` alone.
    const exceeds = quota === 0 ? required.has("memory") : quota > most * 1024;
    if (!exceeds || app.source === "default") return [];
    const isModest = uses.every(
      ({ risk, status, grantedBy }) =>
        grantedBy === undefined || (risk === "low" && status !== "unused"),
    );
    return [
      {
        severity: isModest ? "low" : "medium",
        message: `its memory quota is ${quotaText(quota)}, and its calls fit ${name}, which needs at most ${quotaText(most * 1024)}`,
        remedy: `Write ${manifestLine(subject, "memory_quota", most * 1024)} in its manifest, if \`--observe\` shows that it allocates less.`,
      },
    ];
  },
};
