/** The instructions that the analysis tells apart. A prefixed one has its prefix in the high byte. */
export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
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
  drop: 0x1a,
  select: 0x1b,
  selectTyped: 0x1c,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  i32Const: 0x41,
  refFunc: 0xd2,
} as const;

/** Additions to WebAssembly that AkiraOS builds its engine without. */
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
  [0xfb00, 0xfbff, "garbage collection"],
  [0xfe00, 0xfeff, "threads"],
  // The decoder gives SIMD three digits after its prefix.
  [0xfd000, 0xfdfff, "SIMD"],
];

export function featureOf(code: number): Feature | undefined {
  return FEATURES.find(([first, last]) => code >= first && code <= last)?.[2];
}

type Effect = readonly [pops: number, pushes: number];

const EFFECTS: readonly [first: number, last: number, ...Effect][] = [
  [OP.nop, OP.nop, 0, 0],
  [OP.drop, OP.drop, 1, 0],
  [0x24, 0x24, 1, 0], // global.set
  [0x28, 0x35, 1, 1], // loads
  [0x36, 0x3e, 2, 0], // stores
  [0x3f, 0x3f, 0, 1], // memory.size
  [0x40, 0x40, 1, 1], // memory.grow
  [0x42, 0x44, 0, 1], // constants other than i32
  [0x45, 0x45, 1, 1], // i32.eqz
  [0x46, 0x4f, 2, 1], // i32 comparisons
  [0x50, 0x50, 1, 1], // i64.eqz
  [0x51, 0x66, 2, 1], // other comparisons
  [0x67, 0x69, 1, 1], // i32 arithmetic, unary and then binary
  [0x6a, 0x78, 2, 1],
  [0x79, 0x7b, 1, 1], // i64
  [0x7c, 0x8a, 2, 1],
  [0x8b, 0x91, 1, 1], // f32
  [0x92, 0x98, 2, 1],
  [0x99, 0x9f, 1, 1], // f64
  [0xa0, 0xa6, 2, 1],
  [0xa7, 0xc4, 1, 1], // conversions
  [0xfc00, 0xfc07, 1, 1], // saturating conversions
  [0xfc0a, 0xfc0b, 3, 0], // memory.copy and memory.fill
];

const effectAmong = (code: number): Effect | undefined => {
  const row = EFFECTS.find(([first, last]) => code >= first && code <= last);
  return row && [row[2], row[3]];
};
const PLAIN_EFFECTS = Array.from({ length: 0x100 }, (_, code) => effectAmong(code));

/** What an instruction does to the stack, where its result is not followed. */
export function effectOf(code: number): Effect | undefined {
  return code < 0x100 ? PLAIN_EFFECTS[code] : effectAmong(code);
}

/** The `i32` operators that flags and addresses are built with. */
export const FOLDS: ReadonlyMap<number, (a: number, b: number) => number> = new Map([
  [0x6a, (a, b) => (a + b) | 0],
  [0x6b, (a, b) => (a - b) | 0],
  [0x6c, Math.imul],
  [0x71, (a, b) => a & b],
  [0x72, (a, b) => a | b],
  [0x73, (a, b) => a ^ b],
  [0x74, (a, b) => a << b],
]);
