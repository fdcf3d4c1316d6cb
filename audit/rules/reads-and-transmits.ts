import { allows } from "../../capabilities/grant.ts";
import { listed } from "../../support/text.ts";
import { namesAmong } from "../profile.ts";
import { FILE_READING, NETWORK, RADIOS, SENSING } from "./groups.ts";
import type { Rule } from "./rule.ts";

export const readsAndTransmits: Rule = {
  id: "reads-and-transmits",
  severity: "medium",
  explanation:
    "An app that reads sensors or files and can transmit can send what it reads off the device. High if it can reach a network.",
  remedy: "Check where the data goes, and confine any sockets with `network_policy`.",
  check(subject) {
    const { held } = subject;
    const sources = namesAmong(subject, held, [...SENSING, ...FILE_READING]);
    const sinks = namesAmong(subject, held, [...NETWORK, ...RADIOS]);
    if (sources.length === 0 || sinks.length === 0) return [];
    return [
      {
        severity: allows(held, NETWORK) ? "high" : "medium",
        message: `can read with ${listed(sources)}, and transmit with ${listed(sinks)}`,
      },
    ];
  },
};
