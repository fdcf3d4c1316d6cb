import { isDisagreement } from "../../manifest/lookup.ts";
import { DROPPED } from "../../manifest/rules/shipped.ts";
import type { Rule } from "./rule.ts";

export const manifestWarning: Rule = {
  id: "manifest-warning",
  severity: "low",
  explanation:
    "The manifest is accepted, but part of it would not mean on a device what it seems to.",
  remedy: "Run `akira check` for the place.",
  // Under a named firmware, the firmware rules give the same warnings their real weight.
  check: ({ app, firmware }) =>
    app.warnings
      .filter((warning) => !isDisagreement(warning))
      .filter(
        ({ message }) =>
          !firmware?.version ||
          !(message.startsWith(DROPPED) || /^(unknown )?capability /.test(message)),
      )
      .map(({ message, remedy }) => ({ message, remedy })),
};
