import type { Rule } from "./rule.ts";

export const sidecarDisagrees: Rule = {
  id: "sidecar-disagrees",
  severity: "medium",
  explanation:
    "The embedded manifest wins, so a reviewer who reads the sidecar sees rights that are not the real ones.",
  remedy: "Use `akira embed` to bring the module up to date, or remove the other manifest.",
  check: ({ app }) =>
    app.warnings
      .filter(({ code }) => code === "manifest-disagrees")
      .map(({ message }) => ({ message })),
};
