/** Takes each function of a valid module through a list of passes. */

import { BytePool } from "../../support/byte-pool.ts";
import { concatBytes } from "../../support/bytes.ts";
import { ModuleBuilder } from "../builder.ts";
import { CodeWriter } from "../code-writer.ts";
import { bodyOffsetsOf } from "../decode.ts";
import { encodeModule } from "../encode.ts";
import { ENGINE_MODULE } from "../guest/protocol.ts";
import type { LocalGroup } from "../instructions.ts";
import { type Import, importsOf, type Module } from "../module.ts";
import { renumberDeclarations } from "../renumber.ts";
import { type FunctionType, isTypedReference, parseSignature, type ValueType } from "../types.ts";
import { FunctionBody } from "./body.ts";
import { tooLarge, unsupported } from "./errors.ts";
import { InstructionTypes } from "./instruction-types.ts";
import { ALWAYS_ISOLATED, type LiftContext, lift } from "./lift.ts";
import { OffsetRecorder } from "./offset-map.ts";
import type { Step } from "./steps.ts";
import { writeBody } from "./write.ts";

export interface Pass {
  /** The host functions that the pass calls: each one's signature, by name. */
  readonly imports?: Readonly<Record<string, string>>;
  /** Instructions that the pass needs as steps of their own. Calls and throws always are. */
  readonly isolates?: readonly number[];
  /** Called once for each module. */
  begin(rewriter: Rewriter): PassOverModule;
}

export interface PassOverModule {
  /** Called before the function is lifted, while its code is still bytes. */
  prepare?(body: FunctionBody): void;
  rewrite?(body: FunctionBody): void;
  /** Called after the last function. */
  finish?(): void;
}

/** The largest measures of any one function that a compiler's time and memory depend on. */
export interface CodeSize {
  /** A function's values times its blocks. */
  slots: number;
  blocksTimesBytes: number;
  bytes: number;
}

export interface Rewritten {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly largest: CodeSize;
}

/**
 * The limits on steps and operands, and on bytes of code. A debug build of 10 MB takes about a
 * quarter of each.
 */
const MAX_WORK = 2 ** 23;
const MAX_CODE_BYTES = 2 ** 27;

/** Throws `CannotRewrite`. The result's only custom sections are its `OffsetMap` and those of passes. */
export function rewriteModule(module: Module, passes: readonly Pass[]): Rewritten {
  return new Rewriter(module, passes).run();
}

export class Rewriter implements LiftContext {
  readonly builder: ModuleBuilder;
  readonly types: InstructionTypes;
  readonly isolated: ReadonlySet<number>;
  private readonly importNames: readonly string[];
  private readonly firstAddedImport: number;
  private readonly offsets = new OffsetRecorder();
  private readonly code = new CodeWriter();
  private readonly bodies = new BytePool();
  private readonly size = { work: 0, bytes: 0 };
  private readonly largest: CodeSize = { slots: 0, blocksTimesBytes: 0, bytes: 0 };

  constructor(
    readonly original: Module,
    private readonly passes: readonly Pass[],
  ) {
    const wanted = passes.flatMap(({ imports = {} }) => Object.entries(imports));
    const addedTypes = wanted.map(([, signature]) => parseSignature(signature));
    const addedImports = wanted.map(([name], at): Import => {
      const use = { typeIndex: original.types.length + at, type: addedTypes[at] as FunctionType };
      return { module: ENGINE_MODULE, name, kind: "function", ...use };
    });
    this.importNames = wanted.map(([name]) => name);
    this.firstAddedImport = importsOf(original, "function").length;
    this.types = new InstructionTypes(original);
    this.isolated = new Set([...ALWAYS_ISOLATED, ...passes.flatMap((pass) => pass.isolates ?? [])]);
    this.builder = new ModuleBuilder({
      ...renumberDeclarations(original, (index) => this.renumber(index)),
      types: [...original.types, ...addedTypes],
      imports: [...original.imports, ...addedImports],
      customs: [],
    });
  }

  /**
   * Returns a function's new index, now that the passes' imports come before the module's own
   * functions.
   */
  renumber(index: number): number {
    return index < this.firstAddedImport ? index : index + this.importNames.length;
  }

  /** Returns the function index of one of the passes' imports. */
  imported(name: string): number {
    return this.firstAddedImport + this.importNames.indexOf(name);
  }

  spend(units: number): void {
    this.size.work += units;
    if (this.size.work > MAX_WORK) throw tooLarge();
  }

  /** Numbers a site, so that a stored frame can be traced to its offset in the original. */
  addSite(offset: number, isCheckpoint = false): number {
    return this.offsets.addSite(offset, isCheckpoint);
  }

  /** Adds another version of a function, which has its parameters as plain locals. */
  addCopy(body: FunctionBody, steps: readonly Step[]): number {
    const { params, results } = body.original.type;
    const locals = [...params.map((type) => ({ count: 1, type })), ...body.locals];
    const index = this.builder.addBody({ params: [], results }, this.write(body, steps, locals));
    this.offsets.claim(index - this.firstAddedImport - this.importNames.length);
    return index;
  }

  run(): Rewritten {
    const { original, builder } = this;
    for (const { params, results } of original.types) refuseTyped([...params, ...results]);
    refuseTyped([...original.globals, ...original.tables].map(({ type }) => type));
    const passes = this.passes.map((pass) => pass.begin(this));
    for (const [position, each] of original.functions.entries()) {
      const body = new FunctionBody(each, this.firstAddedImport + position);
      refuseTyped(body.locals.map(({ type }) => type));
      for (const pass of passes) pass.prepare?.(body);
      lift(body, this);
      for (const pass of passes) pass.rewrite?.(body);
      builder.replaceBody(position, this.write(body, body.steps, body.locals));
      this.offsets.claim(position);
    }
    for (const pass of passes) pass.finish?.();
    const encoded = encodeModule(builder.build());
    const wasm = concatBytes([encoded, this.offsets.encode(bodyOffsetsOf(encoded))]);
    return { wasm, largest: this.largest };
  }

  private write(body: FunctionBody, steps: readonly Step[], locals: LocalGroup[]): Uint8Array {
    const { size, largest, builder, code } = this;
    code.length = 0;
    const blocks = writeBody(steps, locals, body, { builder, code, origins: this.offsets.origins });
    largest.slots = Math.max(largest.slots, (body.localCount + body.maxHeight) * blocks);
    largest.blocksTimesBytes = Math.max(largest.blocksTimesBytes, blocks * code.length);
    largest.bytes = Math.max(largest.bytes, code.length);
    size.bytes += code.length;
    if (size.bytes > MAX_CODE_BYTES) throw tooLarge();
    return this.bodies.copy(code.view());
  }
}

/** A reference that cannot be null has no value to return while unwinding. */
function refuseTyped(types: readonly ValueType[]): void {
  if (types.some(isTypedReference)) throw unsupported("typed function references");
}
