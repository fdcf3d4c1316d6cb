/** From a function's bytes to its steps. Code that can never run is dropped. */
import type { Emit } from "../code-writer.ts";
import { type InstructionReader, openBody } from "../instructions.ts";
import { BLOCK_OPENERS, OP } from "../opcodes.ts";
import type { Renumbering } from "../renumber.ts";
import type { FunctionType, ValueType } from "../types.ts";
import type { FunctionBody } from "./body.ts";
import { tooLarge } from "./errors.ts";
import type { InstructionTypes } from "./instruction-types.ts";
import { added, type Label, newLabel, type Operands, open, type PlainStep } from "./steps.ts";

export interface LiftContext {
  readonly types: InstructionTypes;
  readonly renumber: Renumbering;
  /** The instructions that passes have asked to see. */
  readonly isolated: ReadonlySet<number>;
  /** Counts work against the limit for the whole module. */
  spend(units: number): void;
}

/** The largest functions of SQLite and MicroPython have about 15,000 steps. */
const MAX_STEPS = 2 ** 19;

const NAME_A_FUNCTION: ReadonlySet<number> = new Set([OP.call, OP.returnCall, OP.refFunc]);
const LEAVE: readonly number[] = [
  OP.unreachable,
  OP.throw,
  OP.throwRef,
  OP.returnCall,
  OP.returnCallIndirect,
];
const ARM_ENDS: readonly number[] = [OP.else, OP.end, OP.catch, OP.catchAll, OP.delegate];
export const ALWAYS_ISOLATED: readonly number[] = [...LEAVE, OP.call, OP.callIndirect, OP.refFunc];

/** Fills in the body's steps. */
export function lift(body: FunctionBody, context: LiftContext): void {
  new Lifter(body, openBody(body.bytes).code, context).run();
}

class Lifter {
  private readonly labels: Label[] = [];
  /** The types of all operands. The lowest `stored` are in temporaries, and the rest on the stack. */
  private readonly operands: ValueType[] = [];
  private stored = 0;
  /** In code that cannot be reached: how many blocks have been opened since, plus one. */
  private deadDepth = 0;
  private plain: PlainStep | undefined;

  constructor(
    private readonly body: FunctionBody,
    private readonly code: InstructionReader,
    private readonly context: LiftContext,
  ) {}

  run(): void {
    const { body, code } = this;
    this.open(OP.block, { params: [], results: body.original.type.results });
    const due: number[] = [];
    while (code.next()) {
      if (this.deadDepth > 0 && this.skipDead()) continue;
      if (body.checkpointsAt.size > 0 && body.checkpointsAt.has(this.offset)) due.push(this.offset);
      const placesNow = due.length > 0 && code.op !== OP.block && code.op !== OP.loop;
      if (placesNow && !ARM_ENDS.includes(code.op)) this.placeCheckpoints(due);
      if (code.op > OP.tryTable || !this.control()) this.instruction();
      if (placesNow) this.placeCheckpoints(due);
      if (body.steps.length > MAX_STEPS) throw tooLarge();
    }
    this.context.spend(body.steps.length);
  }

  private get offset(): number {
    return this.body.original.offset + this.code.start;
  }

  private placeCheckpoints(offsets: number[]): void {
    for (const offset of offsets.splice(0)) {
      const operands = this.gather(this.operands.length - this.stored);
      this.body.steps.push({ kind: "checkpoint", offset, operands });
    }
  }

  /** Returns false for the instruction that ends the dead code. */
  private skipDead(): boolean {
    const { op } = this.code;
    if (BLOCK_OPENERS.has(op)) this.deadDepth++;
    else if (op === OP.end || op === OP.delegate) {
      if (this.deadDepth === 1) return false;
      this.deadDepth--;
    }
    return this.deadDepth > 1 || !(op === OP.else || op === OP.catch || op === OP.catchAll);
  }

  /** Returns false for an instruction that is no part of a block or a branch. */
  private control(): boolean {
    const { op, immediate, depths } = this.code;
    const { steps } = this.body;
    if (BLOCK_OPENERS.has(op)) this.open(op, this.context.types.ofBlock(this.code));
    else if (op === OP.br || op === OP.brIf) this.branch(op, [immediate]);
    else if (op === OP.brTable) this.branch(op, depths);
    else if (op === OP.return) this.branch(OP.br, [this.labels.length - 1]);
    else if (op === OP.else) {
      steps.push({ kind: "else", label: this.endArm(this.labelAt(0).params) });
    } else if (op === OP.catch || op === OP.catchAll) {
      const tag = op === OP.catch ? immediate : undefined;
      const payload = tag === undefined ? [] : this.context.types.payloadOf(tag);
      steps.push({ kind: "catch", label: this.endArm(payload), tag, payload });
    } else if (op === OP.end || op === OP.delegate) {
      const label = this.endArm(this.labelAt(0).results);
      this.labels.pop();
      if (op === OP.delegate) label.delegate = this.labelAt(immediate);
      steps.push({ kind: "end", label });
    } else if (op === OP.rethrow) {
      this.gather(0);
      steps.push({ kind: "rethrow", label: this.labelAt(immediate), offset: this.offset });
      this.deadDepth = 1;
    } else return false;
    return true;
  }

  private open(op: number, type: FunctionType): void {
    const { height } = this.gather(type.params.length + Number(op === OP.if));
    if (op === OP.if) this.operands.pop();
    const label = newLabel(op, type, height);
    if (op === OP.tryTable) {
      label.handlers = this.code.catches.map(({ kind, tag, depth }) => {
        return { kind, tag, target: this.targetAt(depth) };
      });
    }
    this.labels.push(label);
    this.body.steps.push(open(label, this.offset));
  }

  /** Ends the innermost label's current arm. `next` is what the code after it starts with. */
  private endArm(next: readonly ValueType[]): Label {
    const label = this.labelAt(0);
    if (this.deadDepth === 0) this.gather(label.results.length);
    this.deadDepth = 0;
    this.plain = undefined;
    this.operands.length = this.stored = label.height;
    this.push(next);
    return label;
  }

  private branch(op: number, depths: readonly number[]): void {
    const targets = depths.map((depth) => this.targetAt(depth));
    const first = targets[0] as Label;
    const carried = first.op === OP.loop ? first.params : first.results;
    this.gather(carried.length + Number(op !== OP.br));
    this.body.steps.push({ kind: "branch", op, targets, count: 1, offset: this.offset });
    if (op === OP.brIf) this.operands.pop();
    else this.deadDepth = 1;
  }

  private instruction(): void {
    const { code, operands, context } = this;
    const { op } = code;
    const { params, results } = code.type ?? context.types.of(code, this.body, operands);
    const { isolatedAt } = this.body;
    if (context.isolated.has(op) || (isolatedAt.size > 0 && isolatedAt.has(this.offset))) {
      this.isolate(this.gather(params.length), results);
    } else {
      if (operands.length - this.stored < params.length) this.gather(params.length);
      this.extendPlain();
    }
    for (let left = params.length; left > 0; left--) operands.pop();
    this.push(results);
  }

  private extendPlain(): void {
    const { op, start, bytes } = this.code;
    if (!this.plain) {
      this.plain = { kind: "plain", start, end: start, count: 0 };
      this.body.steps.push(this.plain);
    }
    this.plain.end = bytes.offset;
    if (op !== OP.nop) this.plain.count++;
  }

  private isolate(inputs: Operands, results: readonly ValueType[]): void {
    const { op, immediate, start, bytes } = this.code;
    const { offset, context } = this;
    const end = bytes.offset;
    const emit: Emit = NAME_A_FUNCTION.has(op)
      ? (out) => out.op(op, context.renumber(immediate))
      : (out) => out.range(bytes.source, start, end);
    const { steps } = this.body;
    steps.push({ kind: "instruction", op, immediate, offset, count: 1, inputs, results, emit });
    if (LEAVE.includes(op)) this.deadDepth = 1;
  }

  private push(types: readonly ValueType[]): void {
    const { operands, body } = this;
    if (types.length > 1) this.context.spend(types.length);
    for (const type of types) operands.push(type);
    if (operands.length > body.maxHeight) body.maxHeight = operands.length;
  }

  /** Leaves exactly the top `count` operands on the stack. The rest stay stored until they are used. */
  private gather(count: number): Operands {
    const { operands, body, stored } = this;
    const height = operands.length - count;
    const wanted = { height, types: operands.slice(height) };
    this.plain = undefined;
    if (count > 1) this.context.spend(count);
    if (stored === height) return wanted;
    const onStack = { height: stored, types: operands.slice(stored) };
    body.steps.push(added(body.store(onStack)), added(body.load(wanted)));
    this.stored = height;
    return wanted;
  }

  private labelAt(depth: number): Label {
    return this.labels[this.labels.length - 1 - depth] as Label;
  }

  private targetAt(depth: number): Label {
    const label = this.labelAt(depth);
    label.isBranchTarget = true;
    return label;
  }
}
