/** `npm run fuzz [minutes]` runs the property tests with seed after seed, and stops at the first fault. */
import { spawnSync } from "node:child_process";
import { packagePath } from "../node/package.ts";

const RUNS_PER_SEED = 3000;
const ROUND_MILLIS = 3_600_000;

const deadline = Date.now() + Number(process.argv[2] ?? 10) * 60_000;
const vitest = [
  packagePath("node_modules/vitest/vitest.mjs"),
  "run",
  ".fuzz.test",
  `--testTimeout=${ROUND_MILLIS}`,
];

for (let seed = Date.now() % 2 ** 30; Date.now() < deadline && !process.exitCode; seed++) {
  const env = { ...process.env, FUZZ_SEED: `${seed}`, FUZZ_RUNS: `${RUNS_PER_SEED}` };
  console.log(`FUZZ_SEED=${seed} FUZZ_RUNS=${RUNS_PER_SEED}`);
  process.exitCode = spawnSync(process.execPath, vitest, { env, stdio: "inherit" }).status ?? 1;
}
