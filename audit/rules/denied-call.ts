import { counted } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

export const deniedCall: Rule = {
  id: "denied-call",
  severity: "medium",
  explanation: "When the app was run, the gate refused a call.",
  remedy: "Declare the capability, or remove the call.",
  check: ({ observed }) =>
    Object.entries(observed?.denied ?? {}).map(([name, count]) => ({
      message: `was denied ${name} ${counted(count, "time")} when it was run`,
    })),
};
