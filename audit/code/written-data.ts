import { viewOf } from "../../support/bytes.ts";
import type { PlacedData } from "../../wasm/expressions.ts";
import { OP } from "../../wasm/opcodes.ts";
import type { Body } from "./body.ts";
import { COST } from "./budget.ts";
import type { Code } from "./decode.ts";
import { arityOf, MAX_OPERANDS, STORE_BYTES } from "./effects.ts";
import { listingOf, varyingLocals } from "./listing.ts";

/** A constant, or with `isIndexed` an unknown distance on from one. */
type Operand = { readonly value: number; readonly isIndexed?: boolean } | undefined;

/** Which bytes of a data segment ordinary code can change. An address that is given away reaches all that follows it. */
export class WrittenData {
  /** Nothing is seen to store to it, and it has a string in it. */
  readonly isText: boolean;
  private readonly stored = new Set<number>();
  private lowestGivenAway = Number.POSITIVE_INFINITY;
  private isStoredTo = false;

  constructor(
    private readonly code: Code,
    private readonly segment: PlacedData,
  ) {
    const { bytes } = segment;
    for (const { bytes: each } of code.data) {
      const words = viewOf(each);
      for (let at = 0; at + 4 <= each.length; at += 4)
        this.giveAway({ value: words.getUint32(at, true) });
    }
    for (const [index, body] of code.bodies)
      this.survey(body, code.functionTypes[index]?.params.length ?? 0);
    this.isText = !this.isStoredTo && /[ -~]{3}(\0|$)/.test(Buffer.from(bytes).toString("latin1"));
  }

  overlaps(address: number, bytes: number): boolean {
    const isStored = Array.from({ length: bytes }, (_, at) => address + at).some((each) =>
      this.stored.has(each),
    );
    return isStored || address + bytes > this.lowestGivenAway;
  }

  private survey(body: Body, paramCount: number): void {
    this.code.budget.spend(COST.instruction * body.instructionCount);
    const listing = listingOf(body);
    const varying = varyingLocals(listing, paramCount);
    const [stack, locals] = [[] as Operand[], new Map<number, Operand>()];
    for (let at = 0; at < listing.instructions.length; at += 2) {
      const [op, operand] = [
        listing.instructions[at] as number,
        listing.instructions[at + 1] as number,
      ];
      const storedBytes = STORE_BYTES[op - OP.i32Store];
      if (op === OP.i32Const && stack.length < MAX_OPERANDS) stack.push({ value: operand });
      else if (op === OP.localGet && stack.length < MAX_OPERANDS) stack.push(locals.get(operand));
      else if (op === OP.localSet || op === OP.localTee) {
        const value = op === OP.localSet ? stack.pop() : stack.at(-1);
        if (varying.has(operand) || body.opaque) this.giveAway(value);
        else locals.set(operand, value);
      } else if (op === OP.i32Add) stack.push(this.sum(stack.pop(), stack.pop()));
      else if (op >= OP.i32Load && op < OP.i32Store) stack.splice(-1, 1, undefined);
      else if (storedBytes !== undefined) {
        this.giveAway(stack.pop());
        this.store(this.sum(stack.pop(), { value: operand }), storedBytes);
      } else {
        const [pops = stack.length, pushes = 0] = arityOf(this.code, op, operand) ?? [];
        for (const each of stack.splice(Math.max(0, stack.length - pops))) this.giveAway(each);
        for (let left = pushes; left > 0 && stack.length < MAX_OPERANDS; left--)
          stack.push(undefined);
      }
    }
  }

  private sum(a: Operand, b: Operand): Operand {
    if (a && b) return { value: (a.value + b.value) | 0, isIndexed: a.isIndexed || b.isIndexed };
    const base = a ?? b;
    return this.holds(base) ? { value: base.value, isIndexed: true } : undefined;
  }

  private store(address: Operand, bytes: number): void {
    if (!this.holds(address)) return;
    this.isStoredTo = true;
    if (address.isIndexed) this.giveAway(address);
    for (let at = 0; at < bytes; at++) this.stored.add(address.value + at);
  }

  private giveAway(operand: Operand): void {
    if (this.holds(operand)) this.lowestGivenAway = Math.min(this.lowestGivenAway, operand.value);
  }

  private holds(operand: Operand): operand is NonNullable<Operand> {
    const { address, bytes } = this.segment;
    return (
      operand !== undefined && operand.value >= address && operand.value < address + bytes.length
    );
  }
}
