import type { Rule } from "./rule.ts";

export const runFailed: Rule = {
  id: "run-failed",
  severity: "low",
  explanation:
    "When the app was run it trapped, hung or failed its scenario, so what it would have called afterwards was not seen.",
  remedy: "See why with `akira run --fast`.",
  check({ observed }) {
    if (observed?.trap !== undefined) {
      return [{ message: `trapped when it was run: ${observed.trap}` }];
    }
    if (observed?.unmet !== undefined) {
      return [
        {
          message: `its scenario stopped early: ${observed.unmet}`,
          remedy: "See why with `akira test`.",
        },
      ];
    }
    return observed?.outcome === "hung" ? [{ message: "hung when it was run" }] : [];
  },
};
