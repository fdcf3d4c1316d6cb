import { firstFew } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

export const interpreter: Rule = {
  id: "interpreter",
  severity: "low",
  explanation:
    "The app reaches undeclared calls only through a table, as an interpreter does. Its code cannot show which its script makes, so `--fix` adds none.",
  remedy: "See what its script really calls with `akira audit --explore`.",
  check({ isInterpreter, uses }) {
    if (!isInterpreter) return [];
    const names = uses.flatMap(({ name, status, grantedBy }) =>
      status === "may-need" && !grantedBy ? name : [],
    );
    return [
      {
        message: `looks like an interpreter, whose script could ask for ${listed(firstFew(names, 5))}; --fix adds none of them`,
      },
    ];
  },
};
