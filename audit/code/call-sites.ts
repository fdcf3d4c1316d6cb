/** Follows constants and parameters through one function, to the arguments of its direct calls. */

import { append } from "../../support/lists.ts";
import { OP } from "../../wasm/opcodes.ts";
import type { FunctionType } from "../../wasm/types.ts";
import { type Body, isDirectCall } from "./body.ts";
import { COST } from "./budget.ts";
import type { Code } from "./decode.ts";
import { effectOf, FOLDS, MAX_OPERANDS } from "./effects.ts";
import { promoteFrame } from "./frame.ts";
import { type Listing, listingOf, SLOT } from "./listing.ts";
import { Locals, type Path } from "./locals.ts";
import { isI32Load, type Tables } from "./tables.ts";
import { constant, either, fold, isSame, presumed, soleConstant, type Value } from "./values.ts";

export interface CallSite {
  /** Those that are missing are unknown. */
  readonly args: readonly Value[];
  /** How many direct calls come before it in its function. */
  readonly ordinal?: number;
}

/** By callee. A call that only repeats the one before it is left out. */
export type CallSites = ReadonlyMap<number, readonly CallSite[]>;

interface Block {
  readonly isLoop: boolean;
  /** What is known of the locals on the branches to it, so far. */
  atEnd?: Path;
  /** What was known of the locals at an `if`, until its `else` is reached. */
  otherwise?: Path;
}

/** An attempt to follow a counted loop turn by turn, as an optimiser that unrolls it would. */
interface Unrolling {
  readonly calls: [callee: number, site: CallSite][];
  /** Whether a branch of this turn has gone one known way. */
  isDecided: boolean;
  isPresumed: boolean;
}

/** The most turns and instructions of a loop that is unrolled. */
const UNROLLED = { turns: 33, instructions: 1024 } as const;

export function findCallSites(code: Code, tables: Tables, index: number, body: Body): CallSites {
  if (body.opaque) return new Map(body.callees.map((callee) => [callee, [{ args: [] }]]));
  code.budget.spend(COST.body + COST.instruction * body.instructionCount);
  const [listing, paramCount] = [listingOf(body), code.functionTypes[index]?.params.length ?? 0];
  promoteFrame(code, listing, paramCount);
  return new Walk(code, tables, listing, paramCount).run();
}

class Walk {
  private readonly sites = new Map<number, CallSite[]>();
  private callCount = 0;
  /** The top of the real stack. Whatever lies below it is unknown, so emptying it is always safe. */
  private stack: Value[] = [];
  private readonly locals: Locals;
  private readonly blocks: Block[] = [];
  private unrolling: Unrolling | undefined;
  /** A loop has been unrolled by a presumed count, so all that follows is presumed. */
  private isPresuming = false;

  constructor(
    private readonly code: Code,
    private readonly tables: Tables,
    private readonly listing: Listing,
    paramCount: number,
  ) {
    this.locals = new Locals(listing, paramCount, code.budget);
  }

  run(): CallSites {
    this.walk(0, this.listing.instructions.length);
    return this.sites;
  }

  private walk(from: number, to: number): void {
    const { instructions } = this.listing;
    for (let at = from; at < to; at += 2) {
      const [op, operand] = [instructions[at] as number, instructions[at + 1] as number];
      if (op === OP.loop && this.unroll(at, operand)) at = operand;
      else if (op === OP.loop) this.enterLoop(at, operand);
      else this.step(op, operand);
      if (this.stack.length > MAX_OPERANDS) this.stack = [];
    }
  }

  /** Returns false, having recorded no call, unless the loop is short and is seen to end. */
  private unroll(start: number, end: number): boolean {
    if (this.unrolling || end - start > 2 * UNROLLED.instructions) return false;
    const ops = this.listing.instructions.subarray(start + 2, end).filter((_, at) => at % 2 === 0);
    const callCount = ops.filter(isDirectCall).length;
    if (callCount === 0) return false;
    const [before, firstCall] = [this.locals.path, this.callCount];
    const unrolling: Unrolling = { calls: [], isDecided: true, isPresumed: false };
    let [entering, leaving]: Path[] = [before];
    this.unrolling = unrolling;
    for (let turn = 0; entering && unrolling.isDecided && turn < UNROLLED.turns; turn++) {
      this.code.budget.spend(COST.instruction * ops.length);
      const loop: Block = { isLoop: true };
      [this.locals.path, this.stack, this.callCount, unrolling.isDecided] = [
        entering,
        [],
        firstCall,
        false,
      ];
      this.blocks.push(loop);
      this.walk(start + 2, end);
      this.blocks.pop();
      [entering, leaving] = [loop.atEnd, this.locals.joinedWith(leaving)];
    }
    this.unrolling = undefined;
    this.stack = [];
    const hasEnded =
      !entering && new Set(unrolling.calls.map(([, site]) => site.ordinal)).size === callCount;
    [this.locals.path, this.callCount] = hasEnded
      ? [leaving, firstCall + callCount]
      : [before, firstCall];
    this.isPresuming ||= hasEnded && unrolling.isPresumed;
    for (const [callee, site] of hasEnded ? unrolling.calls : []) this.record(callee, site);
    return hasEnded;
  }

  /** A branch to the loop's start then adds nothing, since all that the loop sets is forgotten here. */
  private enterLoop(start: number, end: number): void {
    this.locals.forgetThoseSetBetween(start, end);
    this.stack = [];
    this.blocks.push({ isLoop: true });
  }

  private step(op: number, operand: number): void {
    const { stack } = this;
    switch (op) {
      case OP.i32Const:
        stack.push(constant(operand));
        break;
      case OP.globalGet: {
        const value = this.code.constants.get(operand);
        stack.push(value === undefined ? undefined : constant(value));
        break;
      }
      case OP.localGet:
        stack.push(this.locals.get(operand));
        break;
      case SLOT.get:
      case SLOT.getPresumed:
        stack.pop();
        stack.push(op === SLOT.get ? this.locals.get(operand) : presumed(this.locals.get(operand)));
        break;
      case OP.localTee:
        this.locals.set(operand, stack.at(-1));
        break;
      case OP.localSet:
      case SLOT.set:
        this.locals.set(operand, stack.pop());
        if (op === SLOT.set) stack.pop();
        break;
      case OP.select:
      case OP.selectTyped:
        stack.pop();
        stack.push(either(stack.pop(), stack.pop()));
        break;
      case OP.call:
      case OP.returnCall:
        this.call(operand);
        break;
      case OP.brIf:
        this.branchIf(stack.pop(), operand);
        break;
      case OP.if:
        this.enterIf(stack.pop());
        break;
      case OP.i32Eqz:
        stack.push(fold(stack.pop(), constant(0), (a, b) => Number(a === b)));
        break;
      default:
        if (this.compute(op, operand)) break;
        this.stack = [];
        this.control(op, operand);
    }
  }

  private compute(op: number, operand: number): boolean {
    const effect = effectOf(op);
    if (!effect) return false;
    const { stack } = this;
    const operate = FOLDS.get(op);
    const result = isI32Load(op)
      ? this.tables.load(op, stack.at(-1), operand)
      : operate && fold(stack.at(-2), stack.at(-1), operate);
    for (let left = effect.params.length; left > 0; left--) stack.pop();
    if (effect.results.length > 0) stack.push(result);
    return true;
  }

  private call(callee: number): void {
    const { params, results } = this.code.functionTypes[callee] as FunctionType;
    const args: Value[] = [];
    for (let at = params.length - 1; at >= 0 && this.stack.length > 0; at--)
      args[at] = this.stack.pop();
    const site = { args, ordinal: this.callCount++ };
    if (!this.unrolling) this.record(callee, site);
    else if (this.locals.path) this.unrolling.calls.push([callee, site]);
    if (results.length === 1) this.stack.push(undefined);
    else if (results.length > 1) this.stack = [];
  }

  private record(callee: number, { args: given, ordinal }: CallSite): void {
    const args = this.isPresuming ? given.map(presumed) : given;
    const last = this.sites.get(callee)?.at(-1)?.args;
    if (last?.length === args.length && [...args].every((arg, at) => isSame(arg, last[at]))) return;
    this.code.budget.spend(COST.call + COST.edge * args.length);
    append(this.sites, callee, { args, ordinal });
  }

  private control(op: number, operand: number): void {
    const innermost = this.blocks.at(-1);
    switch (op) {
      case OP.block:
        this.blocks.push({ isLoop: false });
        break;
      case OP.else:
        this.branch(0);
        this.locals.path = innermost?.otherwise;
        if (innermost) innermost.otherwise = undefined;
        break;
      case OP.end:
        this.blocks.pop();
        for (const other of innermost?.isLoop ? [] : [innermost?.atEnd, innermost?.otherwise])
          this.locals.path = this.locals.joinedWith(other);
        break;
      case OP.br:
      case OP.brTable:
        for (const depth of op === OP.br ? [operand] : (this.listing.branchTables[operand] ?? [])) {
          this.branch(depth);
        }
        this.locals.path = undefined;
        break;
      case OP.return:
      case OP.unreachable:
        this.locals.path = undefined;
    }
  }

  private branchIf(condition: Value, depth: number): void {
    const isTaken = this.decide(condition);
    if (isTaken !== false) this.branch(depth);
    if (isTaken) this.locals.path = undefined;
  }

  private enterIf(condition: Value): void {
    const isTaken = this.decide(condition);
    this.blocks.push({ isLoop: false, otherwise: isTaken ? undefined : this.locals.path });
    this.stack = [];
    if (isTaken === false) this.locals.path = undefined;
  }

  /** Only in a loop that is being unrolled is a branch taken to go one way. */
  private decide(condition: Value): boolean | undefined {
    const { unrolling } = this;
    const known = this.locals.path && soleConstant(condition);
    if (!unrolling || known === undefined) return undefined;
    unrolling.isDecided = true;
    unrolling.isPresumed ||= condition?.isPresumed === true;
    return known !== 0;
  }

  private branch(depth: number): void {
    const block = this.blocks[this.blocks.length - 1 - depth];
    if (block) block.atEnd = this.locals.joinedWith(block.atEnd);
  }
}
