import type { Rule } from "./rule.ts";

export const noManifest: Rule = {
  id: "no-manifest",
  severity: "low",
  explanation: "An app with no manifest gets only logging and time, and nothing says what it is.",
  remedy: "Add a manifest; `akira audit --fix` writes one beside the app.",
  check: ({ app }) =>
    app.source === "default" ? [{ message: "has no manifest, so it is granted nothing" }] : [],
};
