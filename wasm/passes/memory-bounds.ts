/**
 * Holds a guest to WAMR's layout of its memory, which can end within a page and can bound the C stack.
 * An address that is out of bounds there is replaced by one that is out of bounds here.
 */
import { ACCESSES, BULK_ACCESSES, MEMORY_SIZES, widthOf } from "../accesses.ts";
import type { Emit } from "../code-writer.ts";
import { PAGE_BYTES } from "../module.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import { added, addedAt, type InstructionStep, type Step } from "../rewrite/steps.ts";
import type { MemoryLayout } from "../wamr/memory-layout.ts";

/** No guest's memory reaches this address. */
const NOWHERE = -1;

export function memoryBounds(
  { bytes, canGrow, cStack }: MemoryLayout,
  checksAccesses: boolean,
): Pass {
  const endsInPage = !canGrow && bytes % PAGE_BYTES !== 0;
  const guarded = [
    ...(endsInPage ? MEMORY_SIZES : []),
    ...(endsInPage && checksAccesses ? [...ACCESSES, ...BULK_ACCESSES] : []),
    ...(cStack ? [OP.globalSet] : []),
  ];
  const guard = (step: Step, body: FunctionBody): Step[] => {
    if (step.kind !== "instruction" || !guarded.includes(step.op)) return [step];
    if (step.op === OP.globalSet) {
      return step.immediate === cStack?.global ? stackCheck(step, body, cStack.limit) : [step];
    }
    if (MEMORY_SIZES.includes(step.op)) return [step, added(asOnePage(body))];
    return [
      added((BULK_ACCESSES.includes(step.op) ? bulkCheck : accessCheck)(step, body, bytes)),
      step,
    ];
  };
  return {
    isolates: guarded,
    begin: () => ({
      rewrite(body) {
        body.steps = body.steps.flatMap((step) => guard(step, body));
      },
    }),
  };
}

function accessCheck(step: InstructionStep, body: FunctionBody, bytes: number): Emit {
  const { op, immediate: offset, inputs } = step;
  const value = { height: inputs.height + 1, types: inputs.types.slice(1) };
  const [store, load] = [body.store(value), body.load(value)];
  const address = body.temporary(inputs.height, "i32");
  const limit = Math.max(bytes - offset - widthOf(op) + 1, 0);
  return (code) => {
    code.emit(store).tee(address).i32(NOWHERE);
    code.get(address).i32(limit).op(OP.i32LtU).op(OP.select).emit(load);
  };
}

/** The operands are the target, the source or a value, and the length. */
function bulkCheck({ op, inputs }: InstructionStep, body: FunctionBody, bytes: number): Emit {
  const store = body.store(inputs);
  const [target = 0, source = 0, length = 0] = [0, 1, 2].map((at) =>
    body.temporary(inputs.height + at, "i32"),
  );
  // A sum that wraps belongs to a range that is out of bounds here as well.
  const bounded = (address: number): Emit => {
    return (code) => {
      code.get(address).i32(NOWHERE);
      code.get(address).get(length).op(OP.i32Add).i32(bytes).op(OP.i32LeU).op(OP.select);
    };
  };
  return (code) => {
    code.emit(store).emit(bounded(target));
    if (op === OP.memoryCopy) code.emit(bounded(source));
    else code.get(source);
    code.get(length);
  };
}

/** WAMR counts such a memory as one large page. A failure stays -1. */
function asOnePage(body: FunctionBody): Emit {
  const pages = body.temporary("pages", "i32");
  return (code) => code.tee(pages).i32(1).get(pages).i32(0).op(OP.i32LtS).op(OP.select);
}

function stackCheck(step: InstructionStep, body: FunctionBody, limit: number): Step[] {
  const pointer = body.temporary(step.inputs.height, "i32");
  return [
    added((code) => code.tee(pointer).i32(limit).op(OP.i32LeU).openIf().i32(NOWHERE)),
    addedAt(step.offset, (code) =>
      code.op(OP.i32Load, 0).unsigned(0).op(OP.drop).op(OP.end).get(pointer),
    ),
    step,
  ];
}
