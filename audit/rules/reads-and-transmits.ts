import type { HostFunction } from "../../host-bindings/define.ts";
import { unique } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import { withinReach } from "../flows.ts";
import { namesAmong } from "../profile.ts";
import { confinement, waiverOf } from "../remedies.ts";
import { NETWORK } from "./groups.ts";
import type { Rule } from "./rule.ts";

export const readsAndTransmits: Rule = {
  id: "reads-and-transmits",
  severity: "medium",
  explanation:
    "An app that reads sensors, files, buses, settings, messages, tags or scans, and can transmit, can send what it reads off the device. High if it can reach a network.",
  remedy: "Check where the data goes.",
  weighsRights: true,
  check(subject) {
    const [reading, sending] = [withinReach(subject, "source"), withinReach(subject, "sink")];
    // Answering over the port that was read, say, takes nothing anywhere new. Nor is one unused capability a flow.
    const isFlow = (a: HostFunction, b: HostFunction): boolean =>
      a.family !== b.family &&
      (a.needs[0] !== b.needs[0] || [a, b].every((each) => subject.analysis.calls.includes(each)));
    const crossing = (hosts: HostFunction[], others: HostFunction[]): HostFunction[] =>
      hosts.filter((host) => others.some((other) => isFlow(host, other)));
    const names = (hosts: HostFunction[]): string[] =>
      namesAmong(subject, subject.held, unique(hosts.flatMap(({ needs }) => needs)));
    const [sources, sinks] = [names(crossing(reading, sending)), names(crossing(sending, reading))];
    if (sources.length === 0 || sinks.length === 0) return [];
    const steps = [
      "Check where the data goes",
      ...confinement(subject),
      waiverOf(subject, this.id),
    ];
    return [
      {
        severity: sending.some(({ needs }) => needs.some((each) => NETWORK.includes(each)))
          ? "high"
          : "medium",
        message: `can read with ${listed(sources)}, and transmit with ${listed(sinks)}`,
        remedy: `${steps.join("; ")}.`,
      },
    ];
  },
};
