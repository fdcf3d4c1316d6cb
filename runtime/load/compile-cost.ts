/**
 * V8's compilers take memory in proportion to a function's values times its blocks, so a module of
 * 160 KB can need gigabytes. That work cannot be interrupted, and running out ends the process.
 */
import type { CodeSize } from "../../wasm/rewrite/rewriter.ts";

/** Up to this size the optimising compiler takes under about a second and 200 MB for any one function. */
const OPTIMISED: CodeSize = { slots: 2 ** 17, blocksTimesBytes: 2 ** 27, bytes: 2 ** 18 };
/** Up to this many slots, at about 12 bytes each, the baseline compiler is used without a trial. */
const TRUSTED_SLOTS = 2 ** 24;

export const TRIAL_LIMITS = { megabytes: 350, cpuSeconds: 10 } as const;

export function isWorthOptimising({ slots, blocksTimesBytes, bytes }: CodeSize): boolean {
  return (
    slots <= OPTIMISED.slots &&
    blocksTimesBytes <= OPTIMISED.blocksTimesBytes &&
    bytes <= OPTIMISED.bytes
  );
}

/** Whether the baseline compiler may need more than `TRIAL_LIMITS`. */
export function isDoubtful({ slots }: CodeSize): boolean {
  return slots > TRUSTED_SLOTS;
}
