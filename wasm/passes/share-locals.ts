/**
 * Lets locals whose lives do not overlap share one. Without optimisation, clang gives every value a
 * local of its own. Saving thousands of them at each of hundreds of sites took V8 seconds to compile.
 */
import { bisect } from "../../support/lists.ts";
import { type InstructionReader, type LocalGroup, openBody } from "../instructions.ts";
import { BLOCK_OPENERS, OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import type { ValueType } from "../types.ts";

/** A function with no more locals than this is left as it is. */
const FEW_LOCALS = 24;
const ARM_STARTERS: readonly number[] = [OP.else, OP.catch, OP.catchAll];
const NEVER = Number.POSITIVE_INFINITY;

/** One arm of a block. Positions here are offsets in the function's body. */
interface Arm {
  readonly start: number;
  end: number;
}

/** A local that is set before every use lives from there to its last use. Any other lives throughout. */
interface Life {
  readonly local: number;
  readonly type: ValueType;
  /** The arm of the local's first mention, which comes before all that follows it in this arm. */
  readonly arm: Arm;
  start: number;
  end: number;
  /**
   * The outermost loop that the local is used in, and was set outside of. It lives to that loop's
   * end.
   */
  loop?: Arm;
}

export const shareLocals: Pass = {
  begin: () => ({
    prepare(body) {
      const params = body.original.type.params.length;
      if (body.localCount - params <= FEW_LOCALS) return;
      const slots = assignSlots(livesOf(body, params));
      // No local's index grows, so each still fits where it stands, and no offset changes.
      slots.sort((a, b) => a.lowest - b.lowest);
      const indexes = new Map(
        slots.flatMap(({ locals }, at) => locals.map((local) => [local, params + at] as const)),
      );
      const declared = slots.map(({ type }): LocalGroup => ({ count: 1, type }));
      body.replaceCode(withIndexes(body.bytes, indexes), declared);
    },
  }),
};

function namesLocal({ op }: InstructionReader): boolean {
  return op === OP.localGet || op === OP.localSet || op === OP.localTee;
}

function livesOf(body: FunctionBody, params: number): Life[] {
  const { code } = openBody(body.bytes);
  const lives = new Map<number, Life>();
  const arms: Arm[] = [{ start: 0, end: NEVER }];
  const loops: Arm[] = [];
  while (code.next()) {
    const { op, start, immediate: local } = code;
    if (namesLocal(code) && local >= params) {
      const life = lives.get(local);
      if (!life) {
        const [arm, type] = [arms.at(-1) as Arm, body.declaredTypeOf(local)];
        const isSet = op !== OP.localGet;
        lives.set(local, {
          local,
          type,
          arm,
          start: isSet ? start : 0,
          end: isSet ? start : NEVER,
        });
      } else if (life.arm.end < start) Object.assign(life, { start: 0, end: NEVER });
      else {
        life.end = Math.max(life.end, start);
        life.loop = firstAfter(loops, life.start) ?? life.loop;
      }
    }
    if (op === OP.end || op === OP.delegate || ARM_STARTERS.includes(op)) {
      const arm = arms.pop() as Arm;
      arm.end = start;
      if (loops.at(-1) === arm) loops.pop();
    }
    if (BLOCK_OPENERS.has(op) || ARM_STARTERS.includes(op)) {
      const arm = { start, end: NEVER };
      arms.push(arm);
      if (op === OP.loop) loops.push(arm);
    }
  }
  for (const life of lives.values()) life.end = Math.max(life.end, life.loop?.end ?? 0);
  return [...lives.values()];
}

/** `loops` are nested, the outermost first. */
function firstAfter(loops: readonly Arm[], position: number): Arm | undefined {
  return loops[bisect(loops, ({ start }) => start > position)];
}

interface Slot {
  readonly type: ValueType;
  readonly locals: number[];
  lowest: number;
}

/** Linear scan: a slot is free again once the life in it is over. */
function assignSlots(lives: readonly Life[]): Slot[] {
  const slots: Slot[] = [];
  const slotOf = new Map<Life, Slot>();
  const free = new Map<ValueType, Slot[]>();
  const ending = lives.toSorted((a, b) => (a.end === b.end ? 0 : b.end - a.end));
  for (const life of lives.toSorted((a, b) => a.start - b.start)) {
    while ((ending.at(-1)?.end ?? NEVER) < life.start) {
      const slot = slotOf.get(ending.pop() as Life) as Slot;
      free.get(slot.type)?.push(slot);
    }
    if (!free.has(life.type)) free.set(life.type, []);
    let slot = free.get(life.type)?.pop();
    if (!slot) {
      slot = { type: life.type, locals: [], lowest: life.local };
      slots.push(slot);
    }
    slot.locals.push(life.local);
    slot.lowest = Math.min(slot.lowest, life.local);
    slotOf.set(life, slot);
  }
  return slots;
}

/** Each index is padded to the length of the one that it replaces. */
function withIndexes(bytes: Uint8Array, indexes: ReadonlyMap<number, number>): Uint8Array {
  const patched = Uint8Array.from(bytes);
  const { code } = openBody(bytes);
  while (code.next()) {
    let rest = namesLocal(code) ? indexes.get(code.immediate) : undefined;
    for (let at = code.start + 1; rest !== undefined && at < code.bytes.offset; at++) {
      patched[at] = (rest & 0x7f) | (at + 1 < code.bytes.offset ? 0x80 : 0);
      rest >>= 7;
    }
  }
  return patched;
}
