/** One pass of `wasmparser` over a module, keeping only what the analysis reads. */
import type * as Wasmparser from "wasmparser";
import type { ModuleShape } from "../../manifest/module-shape.ts";
import { lazyPackage } from "../../support/lazy.ts";
import { SECTION } from "../../support/wasm-binary.ts";
import { type Body, BodyDecoder } from "./body.ts";
import { type Feature, OP } from "./opcodes.ts";

export interface DataSegment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface Code {
  readonly shape: ModuleShape;
  /** By function index. Imports have none. */
  readonly bodies: ReadonlyMap<number, Body>;
  /** Functions that are in a table or could be put in one. */
  readonly addressTaken: ReadonlySet<number>;
  /** The `i32` globals that can never change, by index. */
  readonly constants: ReadonlyMap<number, number>;
  readonly data: readonly DataSegment[];
  readonly features: ReadonlySet<Feature>;
}

/** `BinaryReaderState`, which the package declares as a `const enum`. */
const STATE = {
  error: -1,
  beginSection: 3,
  initOperator: 26,
  beginBody: 28,
  data: 37,
  beginGlobal: 39,
  endGlobal: 40,
  offsetOperator: 45,
} as const;

const WANTED: readonly number[] = [SECTION.global, SECTION.element, SECTION.code, SECTION.data];
const V128 = -5;

const wasmparser = lazyPackage<typeof Wasmparser>("wasmparser/dist/cjs/WasmParser.js");

/** Takes a valid module. Throws if it holds something that the decoder does not know. */
export function decode(wasm: Uint8Array, shape: ModuleShape): Code {
  const reader = openReader(wasm);
  const importsOf = (kind: string): number => shape.imports.filter((i) => i.kind === kind).length;
  const addressTaken = new Set<number>();
  const features = new Set<Feature>();
  const bodies = new Map<number, Body>();
  const constants = new Map<number, number>();
  const data: DataSegment[] = [];
  const decoder = new BodyDecoder(reader, addressTaken, features);
  let nextFunction = importsOf("function");
  let nextGlobal = importsOf("global");
  let isMutable = false;
  let expression: Wasmparser.IOperatorInformation[] = [];
  const takeConstant = (): number | undefined => {
    const [only, ...more] = expression;
    expression = [];
    return only?.code === OP.i32Const && more.length === 0 ? Number(only.literal) : undefined;
  };

  while (reader.read()) {
    switch (reader.state as number) {
      case STATE.error:
        throw reader.error;
      case STATE.beginSection:
        expression = [];
        if (!WANTED.includes((reader.result as Wasmparser.ISectionInformation).id)) {
          reader.skipSection();
        }
        break;
      case STATE.initOperator:
      case STATE.offsetOperator: {
        const operator = reader.result as Wasmparser.IOperatorInformation;
        if (operator.funcIndex !== undefined) addressTaken.add(operator.funcIndex);
        else if (operator.code !== OP.end) expression.push(operator);
        break;
      }
      case STATE.beginGlobal:
        isMutable = (reader.result as Wasmparser.IGlobalVariable).type.mutability !== 0;
        break;
      case STATE.endGlobal: {
        const value = takeConstant();
        if (value !== undefined && !isMutable) constants.set(nextGlobal, value);
        nextGlobal++;
        break;
      }
      case STATE.data: {
        const address = takeConstant();
        const bytes = (reader.result as Wasmparser.IDataSegmentBody).data;
        if (address !== undefined) data.push({ address: address >>> 0, bytes });
        break;
      }
      case STATE.beginBody: {
        const { locals } = reader.result as Wasmparser.IFunctionInformation;
        if (locals.some(({ type }) => type.code === V128)) features.add("SIMD");
        bodies.set(nextFunction++, decoder.read());
        break;
      }
    }
  }
  if (nextFunction !== shape.functionTypes.length) throw new Error("its code ends early");
  if (shape.types.some((type) => type.includes("v"))) features.add("SIMD");
  const memories = [...shape.memories, ...shape.imports.flatMap(({ limits }) => limits ?? [])];
  if (memories.some(({ shared }) => shared)) features.add("threads");
  return { shape, bodies, addressTaken, constants, data, features };
}

function openReader(wasm: Uint8Array): Wasmparser.BinaryReader {
  const reader = new (wasmparser().BinaryReader)();
  // It takes a table or memory index for one reserved byte, but linkers pad those to five.
  Reflect.set(reader, "readVarUint1", Reflect.get(reader, "readVarUint32"));
  reader.setData(new Uint8Array(wasm).buffer, 0, wasm.length);
  return reader;
}
