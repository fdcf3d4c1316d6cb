import { defineConfig } from "vitest/config";
import { schemaValidators } from "./scripts/schema-validators.ts";
import { sourceDigests } from "./scripts/source-digest.ts";

export default defineConfig({
  plugins: [schemaValidators(), sourceDigests()],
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
