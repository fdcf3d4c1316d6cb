/** Each instruction's immediates and type, from the specification's index of instructions. */
import { type FunctionType, parseSignature } from "./types.ts";

export type Immediates =
  | "none"
  | "index"
  | "two indexes"
  | "signed"
  | "i64"
  | "1 byte"
  | "4 bytes"
  | "8 bytes"
  | "16 bytes"
  | "memory"
  | "memory and lane"
  | "block type"
  | "labels"
  | "value types"
  | "catches";

export interface InstructionInfo {
  readonly immediates: Immediates;
  /** The instruction's type. Absent where it depends on the module, or on the operands. */
  readonly type?: FunctionType;
}

type Row = readonly [first: number, last: number, signature?: string, immediates?: Immediates];

const VARIES = undefined;

const CORE: readonly Row[] = [
  [0x00, 0x00], // unreachable
  [0x01, 0x01, "()"], // nop
  [0x02, 0x04, VARIES, "block type"],
  [0x05, 0x05], // else
  [0x06, 0x06, VARIES, "block type"], // try
  [0x07, 0x09, VARIES, "index"], // catch, throw, rethrow
  [0x0a, 0x0b], // throw_ref, end
  [0x0c, 0x0d, VARIES, "index"], // br, br_if
  [0x0e, 0x0e, VARIES, "labels"],
  [0x0f, 0x0f], // return
  [0x10, 0x10, VARIES, "index"], // call
  [0x11, 0x11, VARIES, "two indexes"],
  [0x12, 0x12, VARIES, "index"], // return_call
  [0x13, 0x13, VARIES, "two indexes"],
  [0x14, 0x15, VARIES, "index"], // call_ref
  [0x18, 0x18, VARIES, "index"], // delegate
  [0x19, 0x1b], // catch_all, drop, select
  [0x1c, 0x1c, VARIES, "value types"],
  [0x1f, 0x1f, VARIES, "catches"], // try_table
  [0x20, 0x26, VARIES, "index"], // locals, globals and tables
  [0x28, 0x28, "(i)i", "memory"], // loads
  [0x29, 0x29, "(i)I", "memory"],
  [0x2a, 0x2a, "(i)f", "memory"],
  [0x2b, 0x2b, "(i)F", "memory"],
  [0x2c, 0x2f, "(i)i", "memory"],
  [0x30, 0x35, "(i)I", "memory"],
  [0x36, 0x36, "(ii)", "memory"], // stores
  [0x37, 0x37, "(iI)", "memory"],
  [0x38, 0x38, "(if)", "memory"],
  [0x39, 0x39, "(iF)", "memory"],
  [0x3a, 0x3b, "(ii)", "memory"],
  [0x3c, 0x3e, "(iI)", "memory"],
  [0x3f, 0x3f, "()i", "index"], // memory.size
  [0x40, 0x40, "(i)i", "index"], // memory.grow
  [0x41, 0x41, "()i", "signed"], // constants
  [0x42, 0x42, "()I", "i64"],
  [0x43, 0x43, "()f", "4 bytes"],
  [0x44, 0x44, "()F", "8 bytes"],
  [0x45, 0x45, "(i)i"], // comparisons
  [0x46, 0x4f, "(ii)i"],
  [0x50, 0x50, "(I)i"],
  [0x51, 0x5a, "(II)i"],
  [0x5b, 0x60, "(ff)i"],
  [0x61, 0x66, "(FF)i"],
  [0x67, 0x69, "(i)i"], // arithmetic
  [0x6a, 0x78, "(ii)i"],
  [0x79, 0x7b, "(I)I"],
  [0x7c, 0x8a, "(II)I"],
  [0x8b, 0x91, "(f)f"],
  [0x92, 0x98, "(ff)f"],
  [0x99, 0x9f, "(F)F"],
  [0xa0, 0xa6, "(FF)F"],
  ...run(0xa7, "(I)i (f)i (f)i (F)i (F)i (i)I (i)I (f)I (f)I (F)I (F)I"), // conversions
  ...run(0xb2, "(i)f (i)f (I)f (I)f (F)f (i)F (i)F (I)F (I)F (f)F (f)i (F)I (i)f (I)F"),
  [0xc0, 0xc1, "(i)i"], // sign extension
  [0xc2, 0xc4, "(I)I"],
  [0xd0, 0xd0, VARIES, "signed"], // ref.null
  [0xd1, 0xd1], // ref.is_null
  [0xd2, 0xd2, VARIES, "index"], // ref.func
  [0xd3, 0xd4], // ref.eq, ref.as_non_null
  [0xd5, 0xd6, VARIES, "index"], // br_on_null, br_on_non_null
];

const bulk = (): Row[] => [
  ...run(0, "(f)i (f)i (F)i (F)i (f)I (f)I (F)I (F)I"), // saturating conversions
  [8, 8, "(iii)", "two indexes"], // memory.init
  [9, 9, "()", "index"],
  [10, 10, "(iii)", "two indexes"], // memory.copy
  [11, 11, "(iii)", "index"],
  [12, 12, "(iii)", "two indexes"], // table.init
  [13, 13, "()", "index"],
  [14, 14, "(iii)", "two indexes"], // table.copy
  [15, 15, VARIES, "index"],
  [16, 16, "()i", "index"], // table.size
  [17, 17, VARIES, "index"],
];

/** Most SIMD instructions take two vectors, and later rows list the exceptions. */
const simd = (): Row[] => [
  [14, 274, "(vv)v"],
  [0, 10, "(i)v", "memory"],
  [11, 11, "(iv)", "memory"],
  [12, 12, "()v", "16 bytes"],
  [13, 13, "(vv)v", "16 bytes"],
  ...run(15, "(i)v (i)v (i)v (I)v (f)v (F)v"), // splats
  ...run(21, "(v)i (v)i (vi)v (v)i (v)i (vi)v (v)i (vi)v", "1 byte"), // lanes
  ...run(29, "(v)I (vI)v (v)f (vf)v (v)F (vF)v", "1 byte"),
  [84, 87, "(iv)v", "memory and lane"],
  [88, 91, "(iv)", "memory and lane"],
  [92, 93, "(i)v", "memory"],
  ...ranges("(v)v", "77 94-98 103-106 116-117 122 124-129 135-138 148 160-161 167-170"),
  ...ranges("(v)v", "192-193 199-202 224-227 236-239 248-255 257-260"),
  ...ranges("(v)i", "83 99-100 131-132 163-164 195-196"),
  ...ranges("(vi)v", "107-109 139-141 171-173 203-205"),
  ...ranges("(vvv)v", "82 261-268 275"),
];

/** Each operation comes in seven widths, of which `T` is the type. */
const atomics = (): Row[] => [
  ...run(0, "(ii)i (iiI)i (iII)i", "memory"),
  [3, 3, "()", "1 byte"],
  ...["(i)T", "(iT)", ...Array<string>(6).fill("(iT)T"), "(iTT)T"].flatMap((form, group) => {
    const signatures = [..."iIiiIII"].map((letter) => form.replaceAll("T", letter));
    return run(0x10 + 7 * group, signatures.join(" "), "memory");
  }),
];

/** Consecutive instructions, each with its own signature. */
function run(first: number, signatures: string, immediates?: Immediates): Row[] {
  return signatures.split(" ").map((each, at) => [first + at, first + at, each, immediates]);
}

function ranges(signature: string, list: string): Row[] {
  return list.split(" ").map((range) => {
    const [first = 0, last = first] = range.split("-").map(Number);
    return [first, last, signature];
  });
}

function tabulate(rows: readonly Row[]): InstructionInfo[] {
  const types = new Map<string | undefined, FunctionType>();
  const table: InstructionInfo[] = [];
  for (const [first, last, signature, immediates = "none"] of rows) {
    if (signature && !types.has(signature)) types.set(signature, parseSignature(signature));
    const info = { immediates, type: types.get(signature) };
    for (let code = first; code <= last; code++) table[code] = info;
  }
  return table;
}

const ROWS: Readonly<Record<number, () => readonly Row[]>> = {
  0: () => CORE,
  252: bulk,
  253: simd,
  254: atomics,
};

/** The tables of instructions, by prefix. Each is built on first use. */
const tables: (readonly InstructionInfo[] | undefined)[] = [];

/** `prefix` is 0 for an instruction of one byte. */
export function infoOf(prefix: number, code: number): InstructionInfo | undefined {
  tables[prefix] ??= tabulate(ROWS[prefix]?.() ?? []);
  return tables[prefix][code];
}
