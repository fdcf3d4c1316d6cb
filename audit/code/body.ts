import type { BinaryReader, IOperatorInformation } from "wasmparser";
import { effectOf, type Feature, featureOf, OP } from "./opcodes.ts";

/** A function's instructions, in a form that is cheap to keep. */
export interface Body {
  /** Pairs of an opcode and its operand. That of a block is the position of its `end`. */
  readonly instructions: Int32Array;
  /** The depths of each `br_table`, whose operand is an index into this. */
  readonly branchTables: readonly (readonly number[])[];
  readonly callees: ReadonlySet<number>;
  /** The types of its indirect calls, by index. */
  readonly indirectTypes: ReadonlySet<number>;
  /** It can jump in ways that values are not followed through, such as by an exception. */
  readonly opaque: boolean;
}

const READING_CODE = 30;
const FAILED = -1;
/** In an access's alignment field: a memory index follows, which the decoder would not skip. */
const NAMES_A_MEMORY = 0x40;

let scratch = new Int32Array(1024);

/** Reads function bodies, and adds to what is known of their whole module. */
export class BodyDecoder {
  constructor(
    private readonly reader: BinaryReader,
    private readonly addressTaken: Set<number>,
    private readonly features: Set<Feature>,
  ) {}

  /** The body at whose beginning the reader stands. */
  read(): Body {
    const { reader } = this;
    const callees = new Set<number>();
    const indirectTypes = new Set<number>();
    const branchTables: number[][] = [];
    const openBlocks: number[] = [];
    let opaque = false;
    let length = 0;
    for (; reader.read() && (reader.state as number) === READING_CODE; length += 2) {
      const operator = reader.result as IOperatorInformation;
      const code: number = operator.code;
      let operand = 0;
      switch (code) {
        case OP.localGet:
        case OP.localSet:
        case OP.localTee:
          operand = operator.localIndex ?? 0;
          break;
        case OP.i32Const:
          operand = operator.literal as number;
          break;
        case OP.globalGet:
          operand = operator.globalIndex ?? 0;
          break;
        case OP.br:
        case OP.brIf:
          operand = operator.brDepth ?? 0;
          break;
        case OP.brTable:
          operand = branchTables.push([...new Set(operator.brTable)]) - 1;
          break;
        case OP.block:
        case OP.loop:
        case OP.if:
          openBlocks.push(length);
          break;
        case OP.end: {
          const start = openBlocks.pop();
          if (start !== undefined) scratch[start + 1] = length;
          break;
        }
        case OP.call:
        case OP.returnCall:
          operand = operator.funcIndex ?? 0;
          callees.add(operand);
          if (code === OP.returnCall) this.noteFeature(code);
          break;
        case OP.callIndirect:
        case OP.returnCallIndirect:
        case OP.callRef:
        case OP.returnCallRef:
          operand = operator.typeIndex ?? 0;
          indirectTypes.add(operand);
          this.noteFeature(code);
          break;
        case OP.refFunc:
          this.addressTaken.add(operator.funcIndex ?? 0);
          break;
        default:
          if ((operator.memoryAddress?.flags ?? 0) >= NAMES_A_MEMORY) {
            throw new Error("it addresses memories by index");
          }
          if (!effectOf(code) && jumpsUnseen(this.noteFeature(code))) opaque = true;
      }
      if (length === scratch.length) scratch = doubled(scratch);
      scratch[length] = code;
      scratch[length + 1] = operand;
    }
    if ((reader.state as number) === FAILED) throw reader.error;
    return { instructions: scratch.slice(0, length), branchTables, callees, indirectTypes, opaque };
  }

  private noteFeature(code: number): Feature | undefined {
    const feature = featureOf(code);
    if (feature !== undefined) this.features.add(feature);
    return feature;
  }
}

function jumpsUnseen(feature: Feature | undefined): boolean {
  return feature !== undefined && feature !== "SIMD" && feature !== "threads";
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}
