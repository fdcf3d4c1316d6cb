import { defineConfig } from "vitest/config";
import { schemaValidators } from "./scripts/schema-validators.ts";

export default defineConfig({
  plugins: [schemaValidators()],
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts"],
    reporters: ["default", "./test/support/tally.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Tests mostly wait on Workers and child processes, so one runner per core still leaves slack.
    maxWorkers: "100%",
  },
});
