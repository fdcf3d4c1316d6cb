/**
 * Lets a function be suspended before each call, and before it returns. Whichever instruction spends the
 * last of the fuel, the guest then stops in that same function, which is what a profiler needs.
 */
import { OP } from "../opcodes.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import type { Step } from "../rewrite/steps.ts";

const CALLS: readonly number[] = [OP.call, OP.callIndirect, OP.returnCall, OP.returnCallIndirect];

export const checkpoints: Pass = {
  begin: () => ({
    rewrite(body) {
      const { offset, type, body: bytes } = body.original;
      const atEnd: Step = {
        kind: "checkpoint",
        offset: offset + bytes.length - 1,
        operands: { height: 0, types: type.results },
      };
      const steps = body.steps.flatMap((step): Step | Step[] =>
        step.kind === "instruction" && CALLS.includes(step.op)
          ? [{ kind: "checkpoint", offset: step.offset, operands: step.inputs }, step]
          : step,
      );
      body.steps = [...steps, atEnd];
    },
  }),
};
