import { BUILD_A_MODULE } from "../../load/core.ts";
import type { FitnessRule } from "../rule.ts";

export const firmwareComponent: FitnessRule = {
  id: "firmware-component",
  severity: "high",
  explanation: "The app is a component, and the named firmware runs core modules only.",
  remedy: BUILD_A_MODULE,
  check({ app, firmware }) {
    if (!app.core || !firmware.version) return [];
    const message = `it is a component, and firmware ${firmware.name} runs core modules only`;
    return [{ message, isRefusal: true }];
  },
};
