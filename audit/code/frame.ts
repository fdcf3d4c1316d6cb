/** Turns the words of a function's frame on the C stack into locals, as an optimiser would have. */
import { STACK_POINTER } from "../../wasm/c-layout.ts";
import { OP } from "../../wasm/opcodes.ts";
import { isDirectCall, isIndirectCall } from "./body.ts";
import type { Code } from "./decode.ts";
import { arityOf, MAX_OPERANDS, STORE_BYTES } from "./effects.ts";
import { type Listing, SLOT, varyingLocals } from "./listing.ts";

/** `frame` is an offset from the stack pointer as the function found it. */
type Operand = { constant?: number; frame?: number; isParameter?: boolean } | undefined;

interface Word {
  /** Where it is loaded and stored, and what each of those becomes. */
  readonly accesses: [at: number, op: number][];
  /** How many unseen writes had gone before its first store. */
  readonly writesBefore: number;
  /** It is a parameter's copy, and so no part of an array or a struct. */
  readonly isScalar: boolean;
}

const WORD_BYTES = 4;
const MAX_WORDS = 1024;

/**
 * Rewrites the listing. A word whose address is given away stays in memory. A call or a store elsewhere could still
 * reach any other through a wild pointer, so a load after one gives a value that is only presumed.
 */
export function promoteFrame(code: Code, listing: Listing, paramCount: number): void {
  const { instructions } = listing;
  const start = instructions.findIndex(
    (op, at) => at % 2 === 0 && op === OP.globalGet && instructions[at + 1] === STACK_POINTER,
  );
  if (start >= 0 && code.hasOneMemory) new FrameSurvey(code, listing, paramCount).promote(start);
}

class FrameSurvey {
  private readonly stack: Operand[] = [];
  private readonly locals = new Map<number, Operand>();
  private readonly varying: ReadonlySet<number>;
  private readonly words = new Map<number, Word>();
  /** The words that are written in part, or whose own address is given away. */
  private readonly spoilt = new Set<number>();
  /** An object of unknown size starts here, and others may write to it. */
  private lowestGivenAway = Number.POSITIVE_INFINITY;
  private unseenWrites = 0;

  constructor(
    private readonly code: Code,
    private readonly listing: Listing,
    paramCount: number,
  ) {
    this.varying = varyingLocals(listing, paramCount);
    for (let param = 0; param < paramCount; param++) this.locals.set(param, { isParameter: true });
  }

  /** `start` is where the stack pointer is first read. */
  promote(start: number): void {
    const { instructions } = this.listing;
    this.stack.push({ frame: 0 });
    for (let at = start + 2; at < instructions.length; at += 2) {
      this.step(instructions[at] as number, instructions[at + 1] as number, at);
      if (this.stack.length > MAX_OPERANDS) this.consume(this.stack.length);
    }
    for (const [number, [offset, { accesses, isScalar }]] of [...this.words].entries()) {
      if (this.spoilt.has(offset) || (!isScalar && offset >= this.lowestGivenAway)) continue;
      for (const [at, op] of accesses) instructions.set([op, ~number], at);
    }
  }

  private step(op: number, operand: number, at: number): void {
    const { stack } = this;
    const storedBytes = STORE_BYTES[op - OP.i32Store];
    if (op === OP.i32Const) stack.push({ constant: operand });
    else if (op === OP.localGet)
      stack.push(this.varying.has(operand) ? undefined : this.locals.get(operand));
    else if (op === OP.localSet || op === OP.localTee) this.setLocal(op, operand);
    else if (op === OP.i32Add || op === OP.i32Sub) this.add(op === OP.i32Add ? 1 : -1);
    else if (op >= OP.i32Load && op < OP.i32Store) this.load(op, operand, at);
    else if (storedBytes !== undefined) this.store(op, operand, storedBytes, at);
    else if (op === OP.globalSet && operand === STACK_POINTER) stack.pop();
    else this.other(op, operand);
  }

  private setLocal(op: number, local: number): void {
    const value = op === OP.localSet ? this.stack.pop() : this.stack.at(-1);
    if (this.varying.has(local)) this.giveAway(value);
    else this.locals.set(local, value);
  }

  private add(sign: number): void {
    const [frame, constant] = [this.stack.at(-2)?.frame, this.stack.at(-1)?.constant];
    const isOffset = frame !== undefined && constant !== undefined;
    if (isOffset) this.stack.length -= 2;
    else this.consume(2);
    this.stack.push(isOffset ? { frame: (frame + sign * constant) | 0 } : undefined);
  }

  private load(op: number, offset: number, at: number): void {
    const frame = this.stack.pop()?.frame;
    const word = op === OP.i32Load && frame !== undefined && this.words.get((frame + offset) | 0);
    if (word)
      word.accesses.push([
        at,
        word.writesBefore === this.unseenWrites ? SLOT.get : SLOT.getPresumed,
      ]);
    this.stack.push(undefined);
  }

  private store(op: number, offset: number, bytes: number, at: number): void {
    const [value, frame] = [this.stack.pop(), this.stack.pop()?.frame];
    this.giveAway(value);
    if (frame === undefined) {
      this.unseenWrites++;
      return;
    }
    const start = (frame + offset) | 0;
    if (op !== OP.i32Store || start % WORD_BYTES !== 0) {
      for (let byte = 0; byte < bytes; byte++) this.spoil(start + byte);
      return;
    }
    if (!this.words.has(start) && this.words.size < MAX_WORDS) {
      const isScalar = value?.isParameter === true;
      this.words.set(start, { accesses: [], writesBefore: this.unseenWrites, isScalar });
    }
    this.words.get(start)?.accesses.push([at, SLOT.set]);
  }

  private other(op: number, operand: number): void {
    const [pops = this.stack.length, pushes = 0] = arityOf(this.code, op, operand) ?? [];
    // A loop can bring a later write here. Every later way to write memory has a prefixed opcode.
    if (isDirectCall(op) || isIndirectCall(op) || op === OP.loop || op >= OP.memoryInit)
      this.unseenWrites++;
    this.consume(pops);
    for (let left = pushes; left > 0; left--) this.stack.push(undefined);
  }

  private consume(count: number): void {
    for (let left = Math.min(count, this.stack.length); left > 0; left--)
      this.giveAway(this.stack.pop());
  }

  private giveAway(operand: Operand): void {
    if (operand?.frame === undefined) return;
    this.spoil(operand.frame);
    this.lowestGivenAway = Math.min(this.lowestGivenAway, operand.frame);
  }

  private spoil(offset: number): void {
    this.spoilt.add(offset & -WORD_BYTES);
  }
}
