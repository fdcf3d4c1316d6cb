import type { Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import { added, type Step } from "../rewrite/steps.ts";

/** Makes `table.grow` fail where all of a module's tables together would pass `maxEntries`. */
export function tableLimit(maxEntries: number): Pass {
  return {
    isolates: [OP.tableGrow],
    begin({ builder, original }) {
      const taken = original.tables.reduce((sum, { initial }) => sum + initial, 0);
      const spare = builder.addGlobal("i32", (code) => code.i32(maxEntries - taken));
      const isGrow = (step: Step): boolean =>
        step.kind === "instruction" && step.op === OP.tableGrow;
      return {
        rewrite(body) {
          if (!body.steps.some(isGrow)) return;
          const wanted = body.temporary("entries wanted", "i32");
          const result = body.addLocal("i32");
          // No table can grow by 2^32 - 1.
          const limit: Emit = (code) =>
            code.tee(wanted).i32(-1).get(wanted).getGlobal(spare).op(OP.i32LeU).op(OP.select);
          const account: Emit = (code) => {
            code.tee(result).get(result).i32(-1).op(OP.i32Ne);
            code.when(() => code.getGlobal(spare).get(wanted).op(OP.i32Sub).setGlobal(spare));
          };
          body.steps = body.steps.flatMap((step) =>
            isGrow(step) ? [added(limit), step, added(account)] : [step],
          );
        },
      };
    },
  };
}
