/**
 * Shows the host what the guest compares: the operands of comparisons, divisors, the index of each `br_table`, and the
 * arguments of imports such as `strcmp`. A site is its offset in the original module. It stays quiet while its
 * operands repeat, and for good once the host has had enough of it, so a hot loop pays only a test.
 */
import type { Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass, PassOverModule, Rewriter } from "../rewrite/rewriter.ts";
import { added, type InstructionStep, type Step } from "../rewrite/steps.ts";
import type { ValueType } from "../types.ts";

/** Each returns whether it wants to hear from the site again. */
export interface ComparisonImports {
  /** An `i32` comes signed. */
  showNumbers(site: number, a: number, b: number): boolean;
  showLongs(site: number, a: bigint, b: bigint): boolean;
  showSwitch(site: number, index: number, cases: number): boolean;
  /** `size` is -1 for a function that takes none. */
  showBuffers(site: number, importIndex: number, a: number, b: number, size: number): boolean;
}

export interface ComparisonOptions {
  /** The imports whose arguments are two addresses, and perhaps a size. */
  readonly comparers: readonly number[];
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** Compilers expand a short `memcmp` into exclusive ors, so those count too. */
const COMPARISONS = [
  ...range(OP.i32Eq, OP.i32GeU),
  ...range(OP.i64Eq, OP.f64Ge),
  OP.i32Xor,
  OP.i64Xor,
];
/** A division compares its divisor with zero. */
const DIVISIONS = [...range(OP.i32DivS, OP.i32RemU), ...range(OP.i64DivS, OP.i64RemU)];
const ISOLATED = [...COMPARISONS, ...DIVISIONS];

/** Each site takes a global. Those past this many are not shown. */
const MAX_SITES = 50_000;
/** A site's global holds a hash of its last operands, or this. */
const MUTED = -1;
const HASH_FACTOR = 0x9e3779b97f4a7c15n;
const HASH_START = 0x2545f4914f6cdd1dn;

const TO_BITS: Partial<Record<ValueType, readonly number[]>> = {
  i32: [OP.i64ExtendI32U],
  f32: [OP.i32ReinterpretF32, OP.i64ExtendI32U],
  f64: [OP.i64ReinterpretF64],
};
const TO_DOUBLE: Partial<Record<ValueType, readonly number[]>> = {
  i32: [OP.f64ConvertI32S],
  f32: [OP.f64PromoteF32],
};

export function comparisons(options: ComparisonOptions): Pass {
  return {
    imports: {
      showNumbers: "(iFF)i",
      showLongs: "(iII)i",
      showSwitch: "(iii)i",
      showBuffers: "(iiiii)i",
    } satisfies Record<keyof ComparisonImports, string>,
    isolates: ISOLATED,
    begin: (rewriter) => new ComparisonPass(rewriter, options),
  };
}

function converted(local: number, conversions: readonly number[] = []): Emit {
  return (code) => conversions.reduce((chain, op) => chain.op(op), code.get(local));
}

class ComparisonPass implements PassOverModule {
  private sites = 0;
  /** No suspension lies within a site's code, so these need not outlast one. */
  private scratch = new Map<string, number>();

  constructor(
    private readonly rewriter: Rewriter,
    private readonly options: ComparisonOptions,
  ) {}

  rewrite(body: FunctionBody): void {
    this.scratch = new Map();
    body.steps = body.steps.flatMap((step) => {
      const show = this.sites < MAX_SITES && this.showing(step, body);
      return show ? [added(show), step] : step;
    });
  }

  private showing(step: Step, body: FunctionBody): Emit | undefined {
    if (step.kind === "branch" && step.op === OP.brTable && step.offset !== undefined)
      return this.showSwitch(step.offset, step.targets.length - 1, body);
    if (step.kind !== "instruction") return undefined;
    if (ISOLATED.includes(step.op)) return this.showOperands(step, body);
    const isComparer = step.op === OP.call && this.options.comparers.includes(step.immediate);
    return isComparer ? this.showBuffers(step, body) : undefined;
  }

  private showOperands({ op, offset, inputs }: InstructionStep, body: FunctionBody): Emit {
    const type = inputs.types[0] as ValueType;
    const [a, b] = [this.local(body, "a", type), this.local(body, "b", type)];
    // A local that is never set holds zero.
    const [left, right] = DIVISIONS.includes(op) ? [b, this.local(body, "zero", type)] : [a, b];
    const show = this.site(
      body,
      type === "i64" ? "showLongs" : "showNumbers",
      (code) =>
        code
          .i32(offset)
          .emit(converted(left, TO_DOUBLE[type]))
          .emit(converted(right, TO_DOUBLE[type])),
      (code) => {
        code.emit(converted(left, TO_BITS[type])).i64(HASH_FACTOR).op(OP.i64Mul);
        code.emit(converted(right, TO_BITS[type])).op(OP.i64Add);
      },
    );
    return (code) => code.set(b).set(a).emit(show).get(a).get(b);
  }

  private showSwitch(offset: number, cases: number, body: FunctionBody): Emit {
    const index = this.local(body, "a", "i32");
    const show = this.site(
      body,
      "showSwitch",
      (code) => code.i32(offset).get(index).i32(cases),
      converted(index, TO_BITS.i32),
    );
    return (code) => code.tee(index).emit(show);
  }

  private showBuffers({ offset, immediate, inputs }: InstructionStep, body: FunctionBody): Emit {
    const operands = body.load(inputs);
    const hasSize = inputs.types.length > 2;
    const show = this.site(body, "showBuffers", (code) => {
      code.i32(offset).i32(immediate).emit(operands);
      if (!hasSize) code.i32(-1);
    });
    const store = body.store(inputs);
    return (code) => code.emit(store).emit(show).emit(operands);
  }

  /** Calls the host, unless the site is muted or `hash` is as it was the last time. */
  private site(body: FunctionBody, name: keyof ComparisonImports, args: Emit, hash?: Emit): Emit {
    this.sites++;
    const state = this.rewriter.builder.addGlobal("i64");
    const key = this.local(body, "key", "i64");
    const host = this.rewriter.imported(name);
    const ask: Emit = (code) =>
      code
        .emit(args)
        .call(host)
        .op(OP.i32Eqz)
        .when((mute) => mute.i64(MUTED).setGlobal(state));
    const askIfChanged: Emit = (code) => {
      if (!hash) return ask(code);
      // The sum keeps operands of zero apart from the global's first value.
      code.emit(hash).i64(HASH_START).op(OP.i64Add).tee(key).getGlobal(state).op(OP.i64Ne);
      return code.when((changed) => changed.get(key).setGlobal(state).emit(ask));
    };
    return (code) => code.getGlobal(state).i64(MUTED).op(OP.i64Ne).when(askIfChanged);
  }

  private local(body: FunctionBody, role: string, type: ValueType): number {
    const local = this.scratch.get(role + type) ?? body.addLocal(type);
    this.scratch.set(role + type, local);
    return local;
  }
}
