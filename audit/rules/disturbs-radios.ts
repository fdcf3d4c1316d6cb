import { unique } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

export const disturbsRadios: Rule = {
  id: "disturbs-radios",
  severity: "high",
  explanation:
    "Forged Wi-Fi frames, pairing floods and continuous carriers disturb other people's devices.",
  remedy: "Remove the calls, unless the app is a test tool for a shielded bench.",
  check({ analysis }) {
    const names = unique(
      analysis.calls.filter(({ fidelity }) => fidelity === "inert").map(({ name }) => name),
    );
    return names.length === 0
      ? []
      : [{ message: `can disturb other people's radios, with ${listed(names)}` }];
  },
};
