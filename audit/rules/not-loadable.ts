import { admit } from "../../runtime/load/admit.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Rule } from "./rule.ts";

export const notLoadable: Rule = {
  id: "not-loadable",
  severity: "medium",
  explanation: "No device could instantiate the module.",
  remedy: "Link it as a plain wasm32 executable.",
  breaksApp: true,
  check({ module }) {
    try {
      admit("it", module);
      return [];
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      return [{ message: error.message, remedy: error.remedy }];
    }
  },
};
