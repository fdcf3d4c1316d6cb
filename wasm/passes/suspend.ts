/**
 * Makes a function suspendable at its sites. The function itself can only unwind: it hands its locals
 * to the host, and returns. A second copy of it takes them back, and goes on from the site. The host
 * resumes the innermost frame first, then each caller's in turn, so no call is ever made twice.
 */
import type { Emit } from "../code-writer.ts";
import { elementSegmentOf } from "../expressions.ts";
import { SUSPEND_EXPORTS } from "../guest/protocol.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass, PassOverModule, Rewriter } from "../rewrite/rewriter.ts";
import { added, branch, end, newLabel, open, type SiteStep, type Step } from "../rewrite/steps.ts";
import { parseSignature, type ValueType } from "../types.ts";
import { type SiteCode, withDispatch } from "./dispatch.ts";
import { FRAME_IMPORTS, FrameStore } from "./frame-store.ts";
import { GlobalSlots } from "./global-slots.ts";

/** Values of these types cannot be returned to JavaScript. */
const HIDDEN_TYPES: readonly ValueType[] = ["v128", "exnref"];

export const suspend: Pass = {
  imports: {
    ...FRAME_IMPORTS,
    /** Ends a frame's words. It takes the site, both sizes, the copy's index and its resumer's. */
    saveFrame: "(iiiii)",
    /** Throws the exception that the frame resumed before this one ended with, if it did. */
    rethrow: "()",
  },
  begin: (rewriter) => new Suspender(rewriter),
};

class Suspender implements PassOverModule {
  private readonly frames: FrameStore;
  /** What the frame that ended last has returned. */
  private readonly results: GlobalSlots;
  private readonly copies: number[] = [];
  /** One resumer serves all the copies that have the same results. */
  private readonly resumers = new Map<string, { index: number; results: readonly ValueType[] }>();
  private readonly canThrow: boolean;

  constructor(private readonly rewriter: Rewriter) {
    this.frames = new FrameStore(rewriter);
    this.results = new GlobalSlots(rewriter.builder);
    this.canThrow = rewriter.types.payloads.length > 0;
  }

  rewrite(body: FunctionBody): void {
    const { steps, hooks } = body;
    const sites = steps.filter((step) => step.kind === "site");
    if (sites.length === 0) {
      body.steps = [...hooks.entry.map(added), ...steps];
      return;
    }
    const unwind = newLabel(OP.block, { params: [], results: ["i32"] });
    const target = body.addLocal("i32");
    const running = new Map(
      sites.map((site, at): [SiteStep, SiteCode] => {
        const test: Step[] = [
          added((code) => code.i32(at + 1).emit(site.when)),
          branch(unwind, OP.brIf),
          added((code) => code.op(OP.drop)),
        ];
        if (site.isAfterCall) return [site, { before: test, after: [] }];
        const [store, load] = [body.store(site.operands), body.load(site.operands)];
        // A function that is resumed at a checkpoint must not stop there again.
        if (site.isCheckpoint) {
          return [site, { before: [added(store), ...test], after: [added(load)] }];
        }
        return [site, { before: [added(store)], after: [...test, added(load)] }];
      }),
    );
    const codeOf = (site: SiteStep, hasLanding: boolean): SiteCode => {
      const code = running.get(site) as SiteCode;
      return hasLanding ? this.withLanding(site, code, target) : code;
    };
    const { save, load } = this.frames.transfer([...body.kept, [target, "i32"]]);
    const epilogue = this.epilogueOf(body, sites, target, save);
    const framed = (prologue: readonly Emit[], middle: readonly Step[]): Step[] => [
      ...prologue.map(added),
      open(unwind),
      ...middle,
      added((code) => code.op(OP.return)),
      end(unwind),
      added(epilogue),
    ];

    const direct: Step[] = [];
    for (const step of steps) {
      const code = step.kind === "site" && codeOf(step, false);
      if (code) direct.push(...code.before, ...code.after);
      else direct.push(step);
    }
    const resumable = withDispatch(steps, { body, target, codeOf });
    body.steps = framed(hooks.entry, direct);
    this.copies.push(this.rewriter.addCopy(body, framed([load, ...hooks.resume], resumable)));
  }

  finish(): void {
    const { builder } = this.rewriter;
    const table = builder.addTable({ type: "funcref", initial: this.copies.length });
    builder.addElements(elementSegmentOf(table, this.copies));
    for (const { index, results } of this.resumers.values()) {
      const shown = results.some((type) => HIDDEN_TYPES.includes(type)) ? [] : results;
      const { typeIndex } = builder.use({ params: [], results });
      const name = `${SUSPEND_EXPORTS.resume}${index}`;
      builder.exportFunction(name, { params: ["i32"], results: shown }, (code) => {
        code.get(0).op(OP.callIndirect, typeIndex).unsigned(table);
        code.emit(this.results.store(results)).emit(this.results.load(shown));
      });
    }
    builder.exportFunction(SUSPEND_EXPORTS.answer, parseSignature("(F)"), (code) => {
      code
        .get(0)
        .op(OP.i64TruncSatF64S)
        .emit(this.results.store(["i64"]));
      code
        .emit(this.results.load(["i64"]))
        .op(OP.i32WrapI64)
        .emit(this.results.store(["i32"]));
    });
  }

  /** A call's results pass through the globals, where a resumed function finds its callee's. */
  private withLanding(site: SiteStep, { before, after }: SiteCode, target: number): SiteCode {
    const arrive: Emit = (code) => code.i32(0).set(target);
    if (!site.isAfterCall) return { before, after: [added(arrive), ...after] };
    const rethrow = this.rewriter.imported("rethrow");
    const arriveOrThrow: Emit = (code) =>
      code.get(target).when(() => code.emit(arrive).call(rethrow));
    const { types } = site.operands;
    return {
      before: [...before, added(this.results.store(types))],
      after: [added(this.canThrow ? arriveOrThrow : arrive), added(this.results.load(types))],
    };
  }

  /**
   * Returns a function's unwinding code. It starts with the site's number on the stack, and its
   * results are never used.
   */
  private epilogueOf(body: FunctionBody, sites: SiteStep[], target: number, save: Emit): Emit {
    const { rewriter, resumers } = this;
    const { results } = body.original.type;
    const [firstSite = 0] = sites.map(({ offset, isCheckpoint }) =>
      rewriter.addSite(offset, isCheckpoint),
    );
    const resumer = resumers.get(results.join()) ?? { index: resumers.size, results };
    resumers.set(results.join(), resumer);
    const copy = this.copies.length;
    return (code) => {
      code
        .tee(target)
        .i32(firstSite - 1)
        .op(OP.i32Add);
      for (const hook of body.hooks.suspend) hook(code);
      code.emit(save).i32(body.frameWeight).i32(body.deviceFrame).i32(copy).i32(resumer.index);
      code.call(rewriter.imported("saveFrame"));
      for (const type of results) code.zero(type);
    };
  }
}
