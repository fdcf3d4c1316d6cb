import { defineConfig } from "vitest/config";
import { COMPILED, useCompiledModules } from "./scripts/compiled-modules.ts";
import { GENERATED_MODULES } from "./scripts/modules/index.ts";

/** They replace `node:fs`, which takes Vitest's own loader, and a process to themselves. */
const MOCKING = ["test/support/files.test.ts", "test/devices/console/disk-names.test.ts"];

/** The cores are all busy, so it pays to collect seldom and on one thread, and to keep what is compiled. */
const THRIFTY_GC = [
  "--min-semi-space-size=32",
  "--max-semi-space-size=64",
  "--single-threaded-gc",
  "--no-flush-bytecode",
];

export default defineConfig({
  plugins: GENERATED_MODULES,
  test: {
    globalSetup: ["test/support/build.ts"],
    reporters: ["default", "./test/support/tally.ts"],
    // The cores are then nine tenths busy, so more runners would gain little.
    maxWorkers: "100%",
    projects: [
      { plugins: GENERATED_MODULES, test: { name: "mocking", include: MOCKING } },
      {
        plugins: [useCompiledModules, ...GENERATED_MODULES],
        test: {
          name: "akira",
          include: ["test/**/*.test.ts"],
          exclude: MOCKING,
          // A runner keeps its modules, and the code that V8 has optimised, from one file to the next.
          isolate: false,
          execArgv: THRIFTY_GC,
          // Node itself imports a board's provider, as it does for a user.
          server: { deps: { external: [COMPILED, /\?instance=/] } },
          testTimeout: 60_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
