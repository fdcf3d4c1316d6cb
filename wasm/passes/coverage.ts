/**
 * Counts how often each run of straight code is entered. A call ends such a run, since it may never return.
 * The counters are globals, so the guest's memory is as it would be without them.
 */
import type { Emit } from "../code-writer.ts";
import { EMPTY_BLOCK } from "../instructions.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import { tooLarge } from "../rewrite/errors.ts";
import type { Pass, PassOverModule, Rewriter } from "../rewrite/rewriter.ts";
import { added, type BranchStep, type InstructionStep, type Step } from "../rewrite/steps.ts";
import { parseSignature } from "../types.ts";
import { type CoverageMap, sectionOf } from "./coverage-map.ts";

/** Hands each counter that is not zero to `showCount`, and zeroes it. */
export const TAKE_COUNTS = "akira:take counts";

export interface CoverageImports {
  showCount(counter: number, count: number): void;
}

export interface CoverageOptions {
  /** By index, the imports that can fail, and whether they then return NULL or a negative number. */
  readonly failures: Readonly<Record<number, "null" | "negative">>;
  /** The imports that a compiler's own checks call. A branch around such a call is not the author's. */
  readonly checks: readonly number[];
}

/** V8 allows a million globals. */
const MAX_COUNTERS = 900_000;
/** Each function that reads counters stays small enough to compile quickly. */
const COUNTERS_PER_READER = 1024;

export function coverage(options: CoverageOptions): Pass {
  return {
    imports: { showCount: "(iF)" } satisfies Record<keyof CoverageImports, string>,
    begin: (rewriter) => new CoveragePass(rewriter, options),
  };
}

class CoveragePass implements PassOverModule {
  private readonly map: CoverageMap = {
    counters: 0,
    functions: [],
    spans: [],
    forks: [],
    switches: [],
    failures: [],
  };
  private readonly globals: number[] = [];
  private steps: Step[] = [];
  /** The counter of the run that the next step belongs to. Undefined if that starts a new one. */
  private current: number | undefined;
  /** The fork that the current run follows. */
  private fork: CoverageMap["forks"][number] | undefined;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly options: CoverageOptions,
  ) {}

  rewrite(body: FunctionBody): void {
    const { offset } = body.original;
    this.steps = [];
    this.endRun();
    this.map.functions.push([body.index, this.cover(offset, offset + 1)]);
    for (const step of body.steps) this.visit(step, body);
    body.steps = this.steps;
  }

  finish(): void {
    const { builder } = this.rewriter;
    const readers: number[] = [];
    for (let first = 0; first < this.globals.length; first += COUNTERS_PER_READER) {
      readers.push(builder.addFunction(parseSignature("()"), this.reader(first)));
    }
    builder.exportFunction(TAKE_COUNTS, parseSignature("()"), (code) => {
      for (const reader of readers) code.call(reader);
    });
    builder.addCustomSection(sectionOf(this.map));
  }

  private visit(step: Step, body: FunctionBody): void {
    const { offset: base } = body.original;
    if (step.kind === "plain") this.cover(base + step.start, base + step.end);
    if (step.kind === "instruction") this.instruction(step, body);
    else if (step.kind === "branch") this.branch(step, body);
    else if (step.kind === "open" && step.label.op === OP.if) this.addFork(step, step.offset);
    else {
      this.steps.push(step);
      const isLoop = "label" in step && step.label.op === OP.loop;
      const joins =
        step.kind === "end" ? !isLoop : step.kind === "else" || (step.kind === "open" && isLoop);
      if (joins) this.endRun();
    }
  }

  private instruction(step: InstructionStep, body: FunctionBody): void {
    const { op, offset, immediate } = step;
    // A compiler puts `unreachable` after code that never ends. No test could cover it.
    if (op !== OP.unreachable) this.cover(offset, offset + 1);
    this.steps.push(step);
    if (op !== OP.call && op !== OP.callIndirect) return;
    if (op === OP.call && this.fork && this.options.checks.includes(immediate))
      this.map.forks.pop();
    this.endRun();
    const failure = op === OP.call ? this.options.failures[immediate] : undefined;
    if (!failure) return;
    const [result, counter] = [body.temporary("result", "i32"), this.addCounter()];
    this.map.failures.push([offset, immediate, counter]);
    const hasFailed = failure === "null" ? OP.i32Eq : OP.i32LtS;
    this.steps.push(
      added((code) =>
        code.tee(result).i32(0).op(hasFailed).when(this.increment(counter)).get(result),
      ),
    );
  }

  private branch(step: BranchStep, body: FunctionBody): void {
    const { op, offset } = step;
    if (offset !== undefined && op === OP.brIf) {
      this.addFork(step, offset);
      return;
    }
    if (offset !== undefined) this.cover(offset, offset + 1);
    if (offset !== undefined && op === OP.brTable) this.addSwitch(step, offset, body);
    this.steps.push(step);
    this.endRun();
  }

  private addFork(step: Step, offset: number): void {
    const reached = this.cover(offset, offset + 1);
    this.steps.push(step);
    this.endRun();
    this.fork = [offset, reached, this.counter()];
    this.map.forks.push(this.fork);
  }

  /** A second `br_table` on the same index chooses the counter. */
  private addSwitch({ targets }: BranchStep, offset: number, body: FunctionBody): void {
    const arms = new Map([...new Set(targets)].map((target, arm) => [target, arm]));
    const counters = Array.from(arms, () => this.addCounter());
    const index = body.temporary("result", "i32");
    this.map.switches.push([offset, counters]);
    this.steps.push(
      added((code) => {
        code.set(index);
        for (let open = 0; open <= arms.size; open++) code.op(OP.block).signed(EMPTY_BLOCK);
        code.get(index).op(OP.brTable, targets.length - 1);
        for (const target of targets) code.unsigned(arms.get(target) as number);
        for (const [arm, counter] of counters.entries()) {
          code
            .op(OP.end)
            .emit(this.increment(counter))
            .op(OP.br, arms.size - 1 - arm);
        }
        code.op(OP.end).get(index);
      }),
    );
  }

  private endRun(): void {
    this.current = this.fork = undefined;
  }

  private cover(start: number, end: number): number {
    const counter = this.counter();
    const last = this.map.spans.at(-1);
    if (last?.[2] === counter && last[1] === start) last[1] = end;
    else this.map.spans.push([start, end, counter]);
    return counter;
  }

  /** Returns the current run's counter, and starts the run if need be. */
  private counter(): number {
    if (this.current === undefined) {
      this.current = this.addCounter();
      this.steps.push(added(this.increment(this.current)));
    }
    return this.current;
  }

  private addCounter(): number {
    if (this.globals.push(this.rewriter.builder.addGlobal("i64")) > MAX_COUNTERS) throw tooLarge();
    return this.map.counters++;
  }

  private increment(counter: number): Emit {
    const global = this.globals[counter] as number;
    return (code) => code.getGlobal(global).i64(1).op(OP.i64Add).setGlobal(global);
  }

  private reader(first: number): Emit {
    const show = this.rewriter.imported("showCount");
    return (code) => {
      for (const [at, global] of this.globals.slice(first, first + COUNTERS_PER_READER).entries()) {
        code.getGlobal(global).i64(0).op(OP.i64Ne).openIf();
        code
          .i32(first + at)
          .getGlobal(global)
          .op(OP.f64ConvertI64S)
          .call(show);
        code.i64(0).setGlobal(global).op(OP.end);
      }
    };
  }
}
