/** Follows constants and parameters through one function, to the arguments of its direct calls. */

import { append } from "../../support/lists.ts";
import { OP } from "../../wasm/opcodes.ts";
import type { FunctionType } from "../../wasm/types.ts";
import type { Body } from "./body.ts";
import type { Code } from "./decode.ts";
import { effectOf, FOLDS } from "./effects.ts";
import {
  constant,
  either,
  fold,
  type Locals,
  localsOnEntry,
  meet,
  type Value,
  withLocal,
} from "./values.ts";

/** The arguments of each call, by callee. A call's missing arguments are unknown. */
export type CallSites = ReadonlyMap<number, readonly (readonly Value[])[]>;

interface Block {
  readonly isLoop: boolean;
  /** What is known of the locals on the paths to the block's end, so far. */
  atEnd?: Locals;
  /** What was known of the locals at an `if`, until its `else` is reached. */
  otherwise?: Locals;
}

export function findCallSites(code: Code, index: number, body: Body): CallSites {
  if (body.opaque) return new Map([...body.callees].map((callee) => [callee, [[]]]));
  return new Walk(code, body, code.functionTypes[index]?.params.length ?? 0).run();
}

class Walk {
  private readonly sites = new Map<number, Value[][]>();
  /** The top of the real stack. Whatever lies below it is unknown, so emptying it is always safe. */
  private stack: Value[] = [];
  /** Undefined in code that control cannot reach. */
  private locals: Locals | undefined;
  private readonly blocks: Block[] = [];
  /** For each local, the positions at which it is yet to be set, the nearest last. */
  private readonly comingSets = new Map<number, number[]>();

  constructor(
    private readonly code: Code,
    private readonly body: Body,
    paramCount: number,
  ) {
    this.locals = localsOnEntry(paramCount);
    const { instructions } = body;
    for (let at = instructions.length - 2; at >= 0; at -= 2) {
      if (instructions[at] !== OP.localSet && instructions[at] !== OP.localTee) continue;
      append(this.comingSets, instructions[at + 1] ?? 0, at);
    }
  }

  run(): CallSites {
    const { instructions } = this.body;
    for (let at = 0; at < instructions.length; at += 2) {
      this.step(instructions[at] ?? 0, instructions[at + 1] ?? 0);
    }
    return this.sites;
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
        stack.push(this.locals?.get(operand));
        break;
      case OP.localSet:
      case OP.localTee:
        this.comingSets.get(operand)?.pop();
        this.locals &&= withLocal(this.locals, operand, stack.at(-1));
        if (op === OP.localSet) stack.pop();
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
        stack.pop();
        this.branch(operand);
        break;
      default:
        if (this.compute(op)) break;
        this.stack = [];
        this.control(op, operand);
    }
  }

  private compute(op: number): boolean {
    const effect = effectOf(op);
    if (!effect) return false;
    const { stack } = this;
    const operate = FOLDS.get(op);
    const result = operate && fold(stack.at(-2), stack.at(-1), operate);
    for (let left = effect.params.length; left > 0; left--) stack.pop();
    if (effect.results.length > 0) stack.push(result);
    return true;
  }

  private call(callee: number): void {
    const { params, results } = this.code.functionTypes[callee] as FunctionType;
    const args: Value[] = [];
    for (let at = params.length - 1; at >= 0 && this.stack.length > 0; at--)
      args[at] = this.stack.pop();
    append(this.sites, callee, args);
    if (results.length === 1) this.stack.push(undefined);
    else if (results.length > 1) this.stack = [];
  }

  private control(op: number, operand: number): void {
    const innermost = this.blocks.at(-1);
    switch (op) {
      case OP.block:
      case OP.if:
        this.blocks.push({ isLoop: false, otherwise: op === OP.if ? this.locals : undefined });
        break;
      case OP.loop:
        this.forgetLocalsSetBefore(operand);
        this.blocks.push({ isLoop: true });
        break;
      case OP.else:
        this.branch(0);
        this.locals = innermost?.otherwise;
        if (innermost) innermost.otherwise = undefined;
        break;
      case OP.end:
        this.blocks.pop();
        this.locals = meet(meet(this.locals, innermost?.atEnd), innermost?.otherwise);
        break;
      case OP.br:
      case OP.brTable:
        for (const depth of op === OP.br ? [operand] : (this.body.branchTables[operand] ?? [])) {
          this.branch(depth);
        }
        this.locals = undefined;
        break;
      case OP.return:
      case OP.unreachable:
        this.locals = undefined;
    }
  }

  /** A branch to a loop's start adds nothing, since all that the loop sets was forgotten there. */
  private branch(depth: number): void {
    const block = this.blocks[this.blocks.length - 1 - depth];
    if (block && !block.isLoop) block.atEnd = meet(block.atEnd, this.locals);
  }

  private forgetLocalsSetBefore(end: number): void {
    const isKept = (local: number): boolean => (this.comingSets.get(local)?.at(-1) ?? end) >= end;
    this.locals &&= new Map([...this.locals].filter(([local]) => isKept(local)));
  }
}
