/** The instructions that code here names. A prefixed one is its prefix, then three hex digits. */
export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  try: 0x06,
  catch: 0x07,
  throw: 0x08,
  rethrow: 0x09,
  throwRef: 0x0a,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  returnCall: 0x12,
  returnCallIndirect: 0x13,
  callRef: 0x14,
  returnCallRef: 0x15,
  delegate: 0x18,
  catchAll: 0x19,
  drop: 0x1a,
  select: 0x1b,
  selectTyped: 0x1c,
  tryTable: 0x1f,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  tableGet: 0x25,
  tableSet: 0x26,
  i32Load: 0x28,
  memorySize: 0x3f,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32Eqz: 0x45,
  i32Eq: 0x46,
  i32Ne: 0x47,
  i32LtS: 0x48,
  i32LtU: 0x49,
  i32LeU: 0x4d,
  i32GeU: 0x4f,
  i64Ne: 0x52,
  i64LtS: 0x53,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32Mul: 0x6c,
  i32And: 0x71,
  i32Or: 0x72,
  i32Xor: 0x73,
  i32Shl: 0x74,
  i64Add: 0x7c,
  i64Mul: 0x7e,
  i64And: 0x83,
  i64Or: 0x84,
  i64Shl: 0x86,
  i64ShrU: 0x88,
  i32WrapI64: 0xa7,
  i64ExtendI32U: 0xad,
  f64ConvertI64S: 0xb9,
  i32ReinterpretF32: 0xbc,
  i64ReinterpretF64: 0xbd,
  f32ReinterpretI32: 0xbe,
  f64ReinterpretI64: 0xbf,
  refNull: 0xd0,
  refIsNull: 0xd1,
  refFunc: 0xd2,
  i64TruncSatF64S: 0xfc006,
  memoryInit: 0xfc008,
  memoryCopy: 0xfc00a,
  memoryFill: 0xfc00b,
  tableInit: 0xfc00c,
  tableCopy: 0xfc00e,
  tableGrow: 0xfc00f,
  tableSize: 0xfc010,
  tableFill: 0xfc011,
  v128Const: 0xfd00c,
  i64x2Splat: 0xfd012,
  i64x2ExtractLane: 0xfd01d,
  i64x2ReplaceLane: 0xfd01e,
  atomicNotify: 0xfe000,
  atomicWait32: 0xfe001,
  atomicWait64: 0xfe002,
} as const;

export const BLOCK_OPENERS: ReadonlySet<number> = new Set([
  OP.block,
  OP.loop,
  OP.if,
  OP.try,
  OP.tryTable,
]);

/** Bytes from here up are prefixes, and an integer follows. */
export const FIRST_PREFIX = 0xfb;
export const PREFIX_SHIFT = 12;

/** Additions to WebAssembly that not every engine has. */
export type Feature =
  | "SIMD"
  | "threads"
  | "tail calls"
  | "exceptions"
  | "garbage collection"
  | "typed function references";

const FEATURES: readonly [first: number, last: number, Feature][] = [
  [0x06, 0x0a, "exceptions"],
  [0x12, 0x13, "tail calls"],
  [0x14, 0x15, "typed function references"],
  [0x18, 0x19, "exceptions"],
  [0x1f, 0x1f, "exceptions"],
  [0xd3, 0xd3, "garbage collection"],
  [0xd4, 0xd6, "typed function references"],
  [0xfb000, 0xfbfff, "garbage collection"],
  [0xfd000, 0xfdfff, "SIMD"],
  [0xfe000, 0xfefff, "threads"],
];

export function featureOf(op: number): Feature | undefined {
  return FEATURES.find(([first, last]) => op >= first && op <= last)?.[2];
}
