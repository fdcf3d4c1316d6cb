import { listed } from "../../support/text.ts";
import { namesAmong } from "../profile.ts";
import { manifestLine, waiverOf } from "../remedies.ts";
import { NETWORK } from "./groups.ts";
import type { Rule } from "./rule.ts";

export const autostartNetwork: Rule = {
  id: "autostart-network",
  severity: "high",
  explanation:
    "An app that starts at boot and has network access is online without anyone having opened it.",
  remedy: "Turn `autostart` off.",
  check(subject) {
    const names = namesAmong(subject, subject.held, NETWORK);
    if (!subject.app.manifest.autostart || names.length === 0) return [];
    const remedy = `Write ${manifestLine(subject, "autostart", false)} in its manifest, or ${waiverOf(subject, this.id)}.`;
    return [{ message: `autostarts with network access (${listed(names)})`, remedy }];
  },
};
