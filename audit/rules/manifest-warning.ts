import type { WarningCode } from "../../support/warnings.ts";
import type { Rule } from "./rule.ts";

/** Under a named firmware, the firmware rules report these at their real severity. */
const LEFT_TO_FIRMWARE_RULES: readonly WarningCode[] = [
  "manifest-dropped",
  "capability-unknown",
  "capability-ineffective",
];

export const manifestWarning: Rule = {
  id: "manifest-warning",
  severity: "low",
  explanation:
    "The manifest is accepted, but part of it would not mean on a device what it seems to.",
  remedy: "Run `akira check` for the place.",
  check: ({ app, firmware }) =>
    app.warnings
      .filter(({ code }) => code !== "manifest-disagrees")
      .filter(({ code }) => !firmware?.version || !LEFT_TO_FIRMWARE_RULES.includes(code))
      .map(({ message, remedy }) => ({ message, remedy })),
};
