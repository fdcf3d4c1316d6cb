import { openBody } from "../../wasm/instructions.ts";
import { type Feature, featureOf, OP } from "../../wasm/opcodes.ts";

/** A function's instructions, in a form that is cheap to keep. */
export interface Body {
  /** Pairs of an opcode and its operand. A block's operand is the position of its `end`. */
  readonly instructions: Int32Array;
  /** The depths of each `br_table`, whose operand is an index into this. */
  readonly branchTables: readonly (readonly number[])[];
  readonly callees: ReadonlySet<number>;
  /** The type indices of the function's indirect calls. */
  readonly indirectTypes: ReadonlySet<number>;
  /** The function can jump in ways that the analysis does not follow, such as by an exception. */
  readonly opaque: boolean;
}

let scratch = new Int32Array(1024);

/** Reads function bodies, and adds to the functions whose address is taken. */
export class BodyDecoder {
  constructor(private readonly addressTaken: Set<number>) {}

  read(encoded: Uint8Array): Body {
    const { code: reader } = openBody(encoded);
    const callees = new Set<number>();
    const indirectTypes = new Set<number>();
    const branchTables: number[][] = [];
    const openBlocks: number[] = [];
    let opaque = false;
    let length = 0;
    for (; reader.next(); length += 2) {
      const { op: code } = reader;
      let operand = reader.immediate;
      switch (code) {
        case OP.localGet:
        case OP.localSet:
        case OP.localTee:
        case OP.i32Const:
        case OP.globalGet:
        case OP.br:
        case OP.brIf:
          break;
        case OP.brTable:
          operand = branchTables.push([...new Set(reader.depths)]) - 1;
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
          callees.add(operand);
          break;
        case OP.callIndirect:
        case OP.returnCallIndirect:
        case OP.callRef:
        case OP.returnCallRef:
          indirectTypes.add(operand);
          break;
        case OP.refFunc:
          this.addressTaken.add(operand);
          break;
        default:
          // Most instructions are from WebAssembly 1.0, and need no lookup.
          if (code > OP.i32Const && code < OP.refNull) break;
          if (jumpsUnseen(featureOf(code))) opaque = true;
      }
      if (length === scratch.length) scratch = doubled(scratch);
      scratch[length] = code;
      scratch[length + 1] = operand;
    }
    return { instructions: scratch.slice(0, length), branchTables, callees, indirectTypes, opaque };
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
