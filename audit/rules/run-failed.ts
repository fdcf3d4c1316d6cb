import type { Rule } from "./rule.ts";

export const runFailed: Rule = {
  id: "run-failed",
  severity: "low",
  explanation:
    "When the app was run it trapped, hung or failed its scenario, so what it would have called afterwards was not seen. High for a trap under a named firmware.",
  remedy: "See why with `akira run --fast`.",
  check({ observed, firmware }) {
    if (observed?.trap !== undefined) {
      const severity = firmware ? "high" : "low";
      return [{ message: `trapped when it was run: ${observed.trap}`, severity }];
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
