import { BUILD_A_MODULE } from "../../runtime/load/core.ts";
import type { Rule } from "./rule.ts";

export const firmwareComponent: Rule = {
  id: "firmware-component",
  severity: "high",
  explanation: "The app is a component, and the named firmware runs core modules only.",
  remedy: BUILD_A_MODULE,
  breaksApp: true,
  check: ({ app, firmware }) =>
    app.core && firmware?.version
      ? [{ message: `it is a component, and firmware ${firmware.name} runs core modules only` }]
      : [],
};
