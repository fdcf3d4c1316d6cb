import { groupBy } from "../../support/lists.ts";
import { stepsText, valuesText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const hiddenValue: Rule = {
  id: "hidden-value",
  severity: "medium",
  explanation:
    "The code shows only constants for an argument, yet a run passed another value. The app changes them as it runs.",
  remedy: "Find out why. Until then, do not go by the constants in this report.",
  check({ observed, analysis }) {
    const isConstant = (name: string, kind: string): boolean =>
      analysis.constants.some((use) => use.function === name && use.kind === kind && !use.computed);
    const hidden = (observed?.values ?? []).filter(
      ({ isUnlisted, function: name, kind }) => isUnlisted && isConstant(name, kind),
    );
    return [...groupBy(hidden, ({ function: name, kind }) => `${name} ${kind}`)].flatMap(
      ([about, all]) =>
        all.slice(0, 1).map(({ function: name, kind, steps }) => ({
          about,
          message: `passed ${name} the ${kind} ${valuesText(
            kind,
            all.map(({ value }) => value),
          )}, which its code does not show${stepsText(steps)}`,
        })),
    );
  },
};
