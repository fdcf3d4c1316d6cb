/** Reads the tables in a module's data that nothing changes, such as a list of pins. */
import { viewOf } from "../../support/bytes.ts";
import type { PlacedData } from "../../wasm/expressions.ts";
import { OP } from "../../wasm/opcodes.ts";
import type { Code } from "./decode.ts";
import type { Value } from "./values.ts";
import { WrittenData } from "./written-data.ts";

/** wasm-ld puts no data below this, where text written by hand usually has its own. */
const LINKER_BASE = 1024;

/** Each costs a pass over the code. wasm-ld makes two, which wasm-opt may split. */
const MAX_SEGMENTS = 8;

/** From `i32.load8_s` on. */
const NARROW_LOADS = [
  ["getInt8", 1],
  ["getUint8", 1],
  ["getInt16", 2],
  ["getUint16", 2],
] as const;

export function isI32Load(op: number): boolean {
  return op === OP.i32Load || NARROW_LOADS[op - OP.i32Load8S] !== undefined;
}

/** Nothing protects any of memory, so a value is only presumed. */
export class Tables {
  private readonly segments: readonly PlacedData[];
  private readonly written = new Map<PlacedData, WrittenData>();

  constructor(private readonly code: Code) {
    const { data, hasOneMemory } = code;
    const isLinked =
      hasOneMemory &&
      data.length <= MAX_SEGMENTS &&
      data.every(({ address }) => address >= LINKER_BASE);
    this.segments = isLinked ? data : [];
  }

  load(op: number, base: Value, offset: number): Value {
    if (!base || base.params.length > 0) return undefined;
    const [method, bytes] = NARROW_LOADS[op - OP.i32Load8S] ?? ["getInt32", 4];
    const constants = new Set<number>();
    for (const address of base.constants.map((each) => (each >>> 0) + (offset >>> 0))) {
      const segment = this.segments.find(
        (each) => address >= each.address && address < each.address + each.bytes.length,
      );
      if (!segment || this.isWritten(segment, address, bytes)) return undefined;
      // wasm-opt drops the zeros at a segment's end.
      const word = new Uint8Array(bytes);
      word.set(segment.bytes.subarray(address - segment.address).subarray(0, bytes));
      constants.add(viewOf(word)[method](0, true));
    }
    return { constants: [...constants], params: [], isPresumed: true };
  }

  private isWritten(segment: PlacedData, address: number, bytes: number): boolean {
    const written = this.written.get(segment) ?? new WrittenData(this.code, segment);
    this.written.set(segment, written);
    // wasm-ld puts `.rodata` first, if there is any. Its strings are given away, but never written.
    if (segment === this.segments[0] && written.isText) return false;
    return written.overlaps(address, bytes);
  }
}
