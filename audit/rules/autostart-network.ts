import { listed } from "../../support/text.ts";
import { namesAmong } from "../profile.ts";
import { NETWORK } from "./groups.ts";
import type { Rule } from "./rule.ts";

export const autostartNetwork: Rule = {
  id: "autostart-network",
  severity: "high",
  explanation:
    "An app that starts at boot and has network access is online without anyone having opened it.",
  remedy: "Turn `autostart` off, or confine the app with `network_policy`.",
  check(subject) {
    const names = namesAmong(subject, subject.held, NETWORK);
    if (!subject.app.manifest.autostart || names.length === 0) return [];
    return [{ message: `autostarts with network access (${listed(names)})` }];
  },
};
