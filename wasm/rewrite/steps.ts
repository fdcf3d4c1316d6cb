/**
 * A function's code as passes see it: a flat list of steps, whose branches name labels, not depths.
 *
 * At every step but `plain` and `added`, the operand stack holds only what that step takes. Operands
 * that wait beneath are in temporaries, so a pass may put a block's edge, or a suspension, there.
 */
import type { Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";
import type { FunctionType, ValueType } from "../types.ts";

export interface Handler {
  /** The handler's kind, as in a clause of `try_table`. */
  readonly kind: number;
  readonly tag?: number;
  readonly target: Label;
}

/** One `block`, `loop`, `if`, `try` or `try_table`. A function's whole body is a block too. */
export interface Label extends FunctionType {
  op: number;
  /** How many operands lie beneath the block's parameters. */
  readonly height: number;
  isBranchTarget: boolean;
  /** Where exceptions that leave the block's body go. */
  handlers?: Handler[];
  delegate?: Label;
  /** How many labels enclose this one. The writer keeps it up to date. */
  depth: number;
}

/** Operands on top of the stack, and how many lie beneath them. */
export interface Operands {
  readonly height: number;
  readonly types: readonly ValueType[];
}

/** Instructions that are copied as they are. They neither branch nor call. */
export interface PlainStep {
  readonly kind: "plain";
  /** The offset in the function's body. */
  readonly start: number;
  end: number;
  count: number;
}

/** Code of a pass's own. It is not counted. */
export interface AddedStep {
  readonly kind: "added";
  readonly emit: Emit;
  /** The place in the original that a trap of its first instruction is reported at. */
  readonly offset?: number;
}

/** A call, a throw, or an instruction that some pass has asked to see. */
export interface InstructionStep {
  readonly kind: "instruction";
  readonly op: number;
  readonly immediate: number;
  /** The offset in the original module, as every `offset` here is. */
  readonly offset: number;
  readonly count: number;
  readonly inputs: Operands;
  readonly results: readonly ValueType[];
  readonly emit: Emit;
}

export interface OpenStep {
  readonly kind: "open";
  readonly label: Label;
  readonly offset: number;
}

export interface CloseStep {
  readonly kind: "else" | "end";
  readonly label: Label;
}

/** `br`, `br_if` or `br_table`. A `return` is a branch to the function's own block. */
export interface BranchStep {
  readonly kind: "branch";
  readonly op: number;
  readonly targets: readonly Label[];
  readonly count: number;
  /** Absent from one that a pass has added. */
  readonly offset?: number;
}

/** A clause of the legacy `try`, or its `rethrow`. A pass must replace both. */
export interface CatchStep {
  readonly kind: "catch";
  readonly label: Label;
  readonly tag?: number;
  readonly payload: readonly ValueType[];
}

export interface RethrowStep {
  readonly kind: "rethrow";
  readonly label: Label;
  readonly offset: number;
}

/** A place where the function can be suspended. A pass must replace it. */
export interface SiteStep {
  readonly kind: "site";
  readonly offset: number;
  /** Pushes an `i32` that is not zero if the function must suspend. */
  readonly when: Emit;
  /** After a call its operands are the call's results, which a resumed function is handed. */
  readonly isAfterCall: boolean;
  readonly isCheckpoint?: boolean;
  readonly operands: Operands;
}

/** A further place for `count` to make a site of. Only an analysis stops there, so no run can tell. */
export interface CheckpointStep {
  readonly kind: "checkpoint";
  readonly offset: number;
  /** Pushes an `i32` that is not zero if the function must suspend. Default: when the fuel is spent. */
  readonly when?: Emit;
  readonly operands: Operands;
}

export type Step =
  | CheckpointStep
  | PlainStep
  | AddedStep
  | InstructionStep
  | OpenStep
  | CloseStep
  | BranchStep
  | CatchStep
  | RethrowStep
  | SiteStep;

export const NO_VALUES: FunctionType = { params: [], results: [] };

export function newLabel(op: number, { params, results }: FunctionType, height = 0): Label {
  return { op, params, results, height, isBranchTarget: false, depth: 0 };
}

export function added(emit: Emit): AddedStep {
  return { kind: "added", emit };
}

export function addedAt(offset: number, emit: Emit): AddedStep {
  return { kind: "added", emit, offset };
}

export function open(label: Label, offset = 0): OpenStep {
  return { kind: "open", label, offset };
}

export function end(label: Label): CloseStep {
  return { kind: "end", label };
}

/** Returns a branch that a pass adds, which is not counted. */
export function branch(target: Label, op: number = OP.br): BranchStep {
  target.isBranchTarget = true;
  return { kind: "branch", op, targets: [target], count: 0 };
}
