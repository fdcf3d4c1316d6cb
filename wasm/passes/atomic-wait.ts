/**
 * Keeps `memory.atomic.wait` from blocking the thread. The instruction runs with no timeout, so it
 * still compares and traps, and the host then does the waiting.
 */
import { OP } from "../opcodes.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import { added, type Step } from "../rewrite/steps.ts";

const WAITS: readonly number[] = [OP.atomicWait32, OP.atomicWait64];

export const atomicWait: Pass = {
  /** It takes the instruction's result and the timeout in nanoseconds, and returns that result. */
  imports: { atomicWait: "(iF)i" },
  isolates: WAITS,
  begin: (rewriter) => ({
    rewrite(body) {
      const isWait = (step: Step): boolean =>
        step.kind === "instruction" && WAITS.includes(step.op);
      if (!body.steps.some(isWait)) return;
      const timeout = body.addLocal("i64");
      body.steps = body.steps.flatMap((step): Step[] => {
        if (step.kind !== "instruction" || !isWait(step)) return [step];
        return [
          added((code) => code.set(timeout).i64(0)),
          step,
          added((code) => code.get(timeout).op(OP.f64ConvertI64S)),
          {
            ...step,
            op: OP.call,
            count: 0,
            inputs: { height: step.inputs.height, types: ["i32", "f64"] },
            emit: (code) => code.call(rewriter.imported("atomicWait")),
          },
        ];
      });
    },
  }),
};
