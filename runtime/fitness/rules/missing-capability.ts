import type { FitnessRule } from "../rule.ts";

export const missingCapability: FitnessRule = {
  id: "missing-capability",
  severity: "medium",
  explanation:
    "The code reaches a call that the manifest does not allow, so that call will be denied. High if the capability is.",
  remedy: "Declare it, as `akira audit --fix` does, or remove the call.",
  isUniversal: true,
  isSurvivable: true,
  check: ({ usage }) =>
    (usage?.missing ?? []).map(({ name, risk, path, remedy }) => ({
      remedy,
      capability: name,
      severity: risk === "high" ? "high" : "medium",
      message: `needs ${name} and does not declare it: ${path}`,
    })),
};
