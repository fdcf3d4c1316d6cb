/**
 * Checks each access against a shadow: a second copy of the address space, in which a byte that the guest
 * may use is all ones. A check is then one load of the access's own width, whatever its alignment. The
 * shadow lies in the guest's memory, so the host answers `memory.size` and `memory.grow`.
 */
import { ACCESSES, BULK_ACCESSES, isStore, MEMORY_SIZES, widthOf } from "../accesses.ts";
import { STACK_POINTER } from "../c-layout.ts";
import type { Emit } from "../code-writer.ts";
import { functionNamesOf } from "../names.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass, Rewriter } from "../rewrite/rewriter.ts";
import { added, addedAt, type InstructionStep, type Step } from "../rewrite/steps.ts";
import { parseSignature, type ValueType } from "../types.ts";

/** Hands the value of each of the module's integer globals to `showGlobal`. */
export const SHOW_GLOBALS = "akira:show globals";

/** Where one of the first two returns anything but zero, the guest traps. */
export interface SanitizerImports {
  checkRange(address: number, length: number, isWrite: number): number;
  checkStack(pointer: number): number;
  memorySize(): number;
  memoryGrow(pages: number): number;
  showGlobal(value: number): void;
}

export interface SanitizeOptions {
  /** The shadow of address 0. Memory ends at twice this, so an access of the shadow itself traps. */
  readonly shadowBase: number;
  /** A stack pointer below this goes to `checkStack`. Undefined if the module has no C stack. */
  readonly stackWatermark?: number;
}

const SHADOW_LOADS: Readonly<Record<number, number>> = {
  1: OP.i32Load8S,
  2: OP.i32Load16S,
  4: OP.i32Load,
  8: OP.i64Load,
};
const MAX_OFFSET = 2 ** 32 - 1;

/**
 * musl looks for a string's end a word at a time, so the last word can reach past the block. In these
 * functions only a word's first byte is checked. They read the bytes that they use again, one by one.
 */
const WORD_SCANNERS = new Set(
  "__strchrnul __stpcpy __stpncpy strchrnul stpcpy stpncpy memccpy memchr strlcpy mbsrtowcs".split(
    " ",
  ),
);

export function sanitize(options: SanitizeOptions): Pass {
  const watchesStack = options.stackWatermark !== undefined;
  return {
    imports: {
      checkRange: "(iii)i",
      checkStack: "(i)i",
      memorySize: "()i",
      memoryGrow: "(i)i",
      showGlobal: "(i)",
    } satisfies Record<keyof SanitizerImports, string>,
    isolates: [
      ...ACCESSES,
      ...BULK_ACCESSES,
      ...MEMORY_SIZES,
      ...(watchesStack ? [OP.globalSet] : []),
    ],
    begin(rewriter) {
      const names = functionNamesOf(rewriter.original);
      return {
        rewrite(body) {
          const scansWords = WORD_SCANNERS.has(names.get(body.index) ?? "");
          const checker = new Checker(rewriter, body, options, scansWords);
          body.steps = body.steps.flatMap((step) =>
            step.kind === "instruction" ? checker.guard(step) : step,
          );
        },
        finish: () =>
          rewriter.builder.exportFunction(
            SHOW_GLOBALS,
            parseSignature("()"),
            showGlobals(rewriter),
          ),
      };
    },
  };
}

function showGlobals(rewriter: Rewriter): Emit {
  return (code) => {
    for (const [index, { type }] of rewriter.original.globals.entries()) {
      if (type !== "i32" && type !== "i64") continue;
      code.getGlobal(index);
      if (type === "i64") code.op(OP.i32WrapI64);
      code.call(rewriter.imported("showGlobal"));
    }
  };
}

class Checker {
  /** No site lies within a check, so these need not outlast a suspension. */
  private readonly scratch = new Map<string, number>();

  constructor(
    private readonly rewriter: Rewriter,
    private readonly body: FunctionBody,
    private readonly options: SanitizeOptions,
    private readonly scansWords: boolean,
  ) {}

  guard(step: InstructionStep): Step[] {
    const { op, immediate } = step;
    if (ACCESSES.includes(op)) return [...this.checkAccess(step), step];
    if (BULK_ACCESSES.includes(op)) return [...this.checkBulk(step), step];
    if (MEMORY_SIZES.includes(op)) {
      return [{ ...step, emit: this.call(op === OP.memorySize ? "memorySize" : "memoryGrow") }];
    }
    const { stackWatermark } = this.options;
    if (op !== OP.globalSet || immediate !== STACK_POINTER || stackWatermark === undefined)
      return [step];
    return [...this.checkStack(step, stackWatermark), step];
  }

  private checkAccess({ op, immediate: displacement, offset, inputs }: InstructionStep): Step[] {
    const width = this.scansWords && op === OP.i32Load ? 1 : widthOf(op);
    const address = this.local("address", "i32");
    const value = inputs.types[1] && this.local("value", inputs.types[1]);
    const shadowOffset = Math.min(this.options.shadowBase + displacement, MAX_OFFSET);
    return [
      added((code) => (value === undefined ? code : code.set(value)).tee(address)),
      addedAt(offset, (code) => {
        code.op(SHADOW_LOADS[width] as number, 0).unsigned(shadowOffset);
        if (width === 8) code.i64(-1).op(OP.i64Ne);
        else code.i32(-1).op(OP.i32Ne);
        code
          .openIf()
          .get(address)
          .i32(displacement)
          .op(OP.i32Add)
          .i32(width)
          .i32(Number(isStore(op)));
        code.emit(this.call("checkRange")).op(OP.drop);
      }),
      addedAt(offset, (code) => {
        code.op(OP.unreachable).op(OP.end).get(address);
        if (value !== undefined) code.get(value);
      }),
    ];
  }

  /** The operands are the target, the source or a value, and the length. */
  private checkBulk({ op, offset }: InstructionStep): Step[] {
    const [target = 0, source = 0, length = 0] = ["address", "value", "length"].map((name) =>
      this.local(name, "i32"),
    );
    const check = (address: number, isWrite: boolean): Step[] => [
      added((code) =>
        code.get(address).get(length).i32(Number(isWrite)).emit(this.call("checkRange")).openIf(),
      ),
      trapAt(offset),
    ];
    return [
      added((code) => code.set(length).set(source).set(target)),
      ...(op === OP.memoryCopy ? check(source, false) : []),
      ...check(target, true),
      added((code) => code.get(target).get(source).get(length)),
    ];
  }

  /** The comparison is signed, since a stack that comes first overflows to below zero. */
  private checkStack({ offset }: InstructionStep, watermark: number): Step[] {
    const pointer = this.local("address", "i32");
    return [
      added((code) => {
        code.tee(pointer).i32(watermark).op(OP.i32LtS).openIf();
        code.get(pointer).emit(this.call("checkStack")).openIf();
      }),
      trapAt(offset),
      added((code) => code.op(OP.end).get(pointer)),
    ];
  }

  private call(name: keyof SanitizerImports): Emit {
    return (code) => code.call(this.rewriter.imported(name));
  }

  private local(role: string, type: ValueType): number {
    const local = this.scratch.get(`${role} ${type}`) ?? this.body.addLocal(type);
    this.scratch.set(`${role} ${type}`, local);
    return local;
  }
}

/** The body of an `if`, and its end. */
function trapAt(offset: number): Step {
  return addedAt(offset, (code) => code.op(OP.unreachable).op(OP.end));
}
