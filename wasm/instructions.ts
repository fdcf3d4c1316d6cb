import { type InstructionInfo, infoOf } from "./instruction-set.ts";
import { FIRST_PREFIX, OP, PREFIX_SHIFT } from "./opcodes.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { type FunctionType, readValueType, type ValueType } from "./types.ts";

export const EMPTY_BLOCK = -0x40;

/** In an access's alignment field, this bit says that a memory's index follows. */
const NAMES_A_MEMORY = 0x40;

/** `i64.extend32_s`. */
const LAST_ARITHMETIC = 0xc4;

/** By opcode, how many LEB128 numbers follow an instruction that only computes. For any other it is -1. */
const NUMBERS_AFTER = new Int8Array(256)
  .fill(-1)
  .fill(1, OP.localGet, OP.globalSet + 1)
  .fill(2, OP.i32Load, OP.memorySize)
  .fill(1, OP.i32Const, OP.i32Const + 2)
  .fill(0, OP.i32Eqz, LAST_ARITHMETIC + 1);

/** The bits of a `try_table` clause's kind. */
export const CATCH_FLAG = { withReference: 1, anyTag: 2 } as const;

export interface CatchClause {
  readonly kind: number;
  /** Absent in a clause that catches everything. */
  readonly tag?: number;
  readonly depth: number;
}

export interface LocalGroup {
  readonly count: number;
  readonly type: ValueType;
}

export class UnknownInstruction extends MalformedModule {
  constructor(readonly op: number) {
    super(`it has the unknown instruction 0x${op.toString(16)}`);
  }
}

/**
 * Steps through instructions. Its fields describe the current one, so reading allocates nothing for
 * most of them. A field that the instruction does not have keeps an earlier value.
 */
export class InstructionReader {
  op: number = OP.nop;
  /** The instruction's type, unless that depends on the module or on the operands. */
  type: FunctionType | undefined;
  /** Where the instruction starts in the reader's bytes. */
  start = 0;
  /** The first immediate: an index, a depth, a heap type, an `i32` or an access's offset. */
  immediate = 0;
  /** The second index, such as the table of a `call_indirect`. */
  second = 0;
  /** A type's index, or the results themselves. The typed `select` states its type here too. */
  blockType: number | readonly ValueType[] = [];
  /** The depths of a `br_table`, the default last. */
  depths: readonly number[] = [];
  catches: readonly CatchClause[] = [];

  constructor(readonly bytes: ByteReader) {}

  /** Moves to the next instruction. Returns false when the bytes have run out. */
  next(): boolean {
    const { bytes } = this;
    if (bytes.done) return false;
    this.start = bytes.offset;
    const first = bytes.byte();
    const prefix = first >= FIRST_PREFIX ? first : 0;
    const code = prefix === 0 ? first : bytes.u32();
    const info = infoOf(prefix, code);
    this.op = (prefix << PREFIX_SHIFT) + code;
    if (!info) throw new UnknownInstruction(this.op);
    this.type = info.type;
    if (info.immediates !== "none") this.readImmediates(info);
    return true;
  }

  /** Moves past the locals, constants, accesses and arithmetic that come next, and returns how many they are. */
  skipComputing(): number {
    const { source } = this.bytes;
    let [at, count] = [this.bytes.offset, 0];
    for (; ; count++) {
      let numbers = NUMBERS_AFTER[source[at] ?? 0] as number;
      if (numbers < 0 || (numbers === 2 && (source[at + 1] ?? 0) >= NAMES_A_MEMORY)) break;
      for (at++; numbers > 0; at++) if ((source[at] ?? 0) < 0x80) numbers--;
    }
    this.bytes.offset = at;
    return count;
  }

  private readImmediates({ immediates }: InstructionInfo): void {
    const { bytes } = this;
    switch (immediates) {
      case "index":
        this.immediate = bytes.u32();
        break;
      case "signed":
        this.immediate = bytes.s33();
        break;
      case "memory":
      case "memory and lane":
        if (bytes.u32() & NAMES_A_MEMORY) bytes.u32();
        this.immediate = bytes.u64();
        if (immediates !== "memory") bytes.skip(1);
        break;
      case "two indexes":
        this.immediate = bytes.u32();
        this.second = bytes.u32();
        break;
      case "block type":
      case "catches":
        this.blockType = readBlockType(bytes);
        if (immediates === "catches") this.catches = bytes.vector(() => readCatch(bytes));
        break;
      case "labels":
        this.depths = [...bytes.vector(() => bytes.u32()), bytes.u32()];
        break;
      case "value types":
        this.blockType = bytes.vector(() => readValueType(bytes));
        break;
      case "i64":
        bytes.u64();
        break;
      default:
        bytes.skip(Number.parseInt(immediates, 10));
    }
  }
}

const NO_RESULTS: readonly ValueType[] = [];

function readBlockType(bytes: ByteReader): number | readonly ValueType[] {
  const start = bytes.offset;
  const code = bytes.s33();
  if (code >= 0) return code;
  if (code === EMPTY_BLOCK) return NO_RESULTS;
  bytes.offset = start;
  return [readValueType(bytes)];
}

function readCatch(bytes: ByteReader): CatchClause {
  const kind = bytes.byte();
  return { kind, tag: kind & CATCH_FLAG.anyTag ? undefined : bytes.u32(), depth: bytes.u32() };
}

/** Reads a function's declared locals, and returns a reader that stands before its code. */
export function openBody(body: Uint8Array): { locals: LocalGroup[]; code: InstructionReader } {
  const bytes = new ByteReader(body);
  const locals = bytes.vector(() => ({ count: bytes.u32(), type: readValueType(bytes) }));
  return { locals, code: new InstructionReader(bytes) };
}

/** Moves past a constant expression, which holds no blocks. */
export function skipExpression(bytes: ByteReader): void {
  const code = new InstructionReader(bytes);
  do {
    if (!code.next()) throw new MalformedModule("it ends in the middle of an expression");
  } while (code.op !== OP.end);
}
