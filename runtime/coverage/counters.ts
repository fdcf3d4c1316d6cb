import { failureOf } from "../../host-bindings/failures.ts";
import {
  type CoverageImports,
  type CoverageOptions,
  coverage,
  TAKE_COUNTS,
} from "../../wasm/passes/coverage.ts";
import { type CoverageMap, coverageMapOf } from "../../wasm/passes/coverage-map.ts";
import type { Fitting, Target } from "../instrument.ts";
import { isHandler } from "../sanitizer/undefined-behaviour.ts";

/** Fits an app with counters. `onCount` hears of each that has risen, at each report and at the app's end. */
export function withCounters({ imports }: Target, onCount: CoverageImports["showCount"]): Fitting {
  const failures = imports.flatMap(({ binding }, index) => {
    const failure = binding && !binding.reply && failureOf(binding.host);
    return failure ? [[index, failure === "NULL" ? "null" : "negative"]] : [];
  });
  const checks = imports.flatMap((each, index) => (isHandler(each) ? index : []));
  const options: CoverageOptions = { failures: Object.fromEntries(failures), checks };
  return {
    pass: { key: `coverage ${JSON.stringify(options)}`, pass: coverage(options) },
    begin: (run) => ({
      imports: { showCount: onCount } satisfies CoverageImports,
      measure: () => (run.guest?.exports[TAKE_COUNTS] as (() => void) | undefined)?.(),
    }),
  };
}

/** Call it once the app that `withCounters` was fitted to has been compiled. */
export function mapOf({ guest }: Target): CoverageMap {
  return coverageMapOf(guest);
}
