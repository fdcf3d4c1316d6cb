import type { Parameters } from "fast-check";

/**
 * Settings for `fc.assert(property, fuzz())`: seeded, so a failure repeats. FUZZ_RUNS and FUZZ_SEED
 * override them for a longer search.
 */
export function fuzz(runs = 200): Parameters<unknown> {
  return {
    numRuns: Number(process.env.FUZZ_RUNS ?? runs),
    seed: Number(process.env.FUZZ_SEED ?? 1),
  };
}
