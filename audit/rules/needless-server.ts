import { fittedGrant } from "../remedies.ts";
import type { Rule } from "./rule.ts";

export const needlessServer: Rule = {
  id: "needless-server",
  severity: "high",
  explanation:
    "One of AkiraOS's red flags: the right to accept connections, in an app that never listens.",
  remedy: "Remove it. An app that only connects needs `network_client`.",
  weighsRights: true,
  check(subject) {
    const { granted, uses, nameOf } = subject;
    const use = uses.find(({ name }) => name === nameOf("network.server"));
    // The shipped `network.use` cannot be had without listening, so a client is not to blame for it.
    if (!granted.has("network.server") || use?.status !== "unused" || use.grantedBy === "*") {
      return [];
    }
    return [
      {
        capability: use.name,
        message: `${use.name} lets it accept connections, but it never listens`,
        remedy: fittedGrant(subject),
      },
    ];
  },
};
