/** Tells the host where each direct call of some imports is made from, just before it is made. */
import { OP } from "../opcodes.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import { added } from "../rewrite/steps.ts";

export interface CallSiteImports {
  /** `site` is the call's offset in the original module. */
  showCall(site: number, importIndex: number): void;
}

export function callSites(watched: readonly number[]): Pass {
  return {
    imports: { showCall: "(ii)" } satisfies Record<keyof CallSiteImports, string>,
    begin: (rewriter) => ({
      rewrite(body) {
        const show = rewriter.imported("showCall");
        body.steps = body.steps.flatMap((step) =>
          step.kind === "instruction" && step.op === OP.call && watched.includes(step.immediate)
            ? [added((code) => code.i32(step.offset).i32(step.immediate).call(show)), step]
            : step,
        );
      },
    }),
  };
}
