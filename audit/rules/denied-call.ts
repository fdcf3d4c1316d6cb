import { counted } from "../../support/text.ts";
import { widerGrant } from "../remedies.ts";
import type { Rule } from "./rule.ts";

export const deniedCall: Rule = {
  id: "denied-call",
  severity: "medium",
  explanation: "When the app was run, the gate refused a call.",
  remedy: "Declare the capability, or remove the call.",
  check: (subject) =>
    Object.entries(subject.observed?.denied ?? {}).map(([name, count]) => {
      const use = subject.uses.find(
        ({ functions, grantedBy }) => !grantedBy && functions.includes(name),
      );
      return {
        about: name,
        message: `was denied ${name} ${counted(count, "time")} when it was run`,
        remedy: use && `Remove the call, or ${widerGrant(subject, use.name)}.`,
      };
    }),
};
