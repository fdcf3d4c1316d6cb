import { defineConfig } from "vitest/config";
import { GENERATED_MODULES } from "./scripts/modules/index.ts";

export default defineConfig({
  plugins: GENERATED_MODULES,
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts"],
    reporters: ["default", "./test/support/tally.ts"],
    // Node itself imports a board's provider, as it does for a user.
    server: { deps: { external: [/\?instance=/] } },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Tests mostly wait on child processes, so one runner per core still leaves slack.
    maxWorkers: "100%",
  },
});
