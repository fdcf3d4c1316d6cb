/** The handlers that clang's `-fsanitize=undefined` calls. Each takes a record that starts with a location. */
import { type GuestMemory, guestText, Trap } from "../../host-bindings/memory.ts";
import { viewOf } from "../../support/bytes.ts";
import { shortened } from "../../support/text.ts";
import { hexAddress, type MemoryFault } from "../heap/memory-fault.ts";
import type { FunctionImport } from "../load/link.ts";

const PREFIX = "__ubsan_handle_";
/** A file's name, a line and a column. */
const LOCATION_BYTES = 12;
const INTEGER_KIND = 0;
const MAX_NAME_LENGTH = 200;

/** One of a record's types, and a way to read the values that are passed with it. */
interface CType {
  readonly name: string;
  readonly bits: number;
  value(handle: number): bigint | string;
}

type Describer = (typeAt: (index: number) => CType, first: number, second: number) => string;

const overflow =
  (operator: string): Describer =>
  (typeAt, left, right) => {
    const { name, value } = typeAt(0);
    return `${value(left)} ${operator} ${value(right)} overflows ${name}`;
  };

const DESCRIBERS: Readonly<Record<string, Describer>> = {
  add_overflow: overflow("+"),
  sub_overflow: overflow("-"),
  mul_overflow: overflow("*"),
  negate_overflow: (typeAt, operand) =>
    `negating ${typeAt(0).value(operand)} overflows ${typeAt(0).name}`,
  divrem_overflow: (typeAt, left, right) =>
    typeAt(0).value(right) === 0n ? "a division by zero" : overflow("/")(typeAt, left, right),
  shift_out_of_bounds(typeAt, left, right) {
    const [{ name, bits, value }, places] = [typeAt(0), typeAt(1).value(right)];
    if (Number(places) < 0 || Number(places) >= bits)
      return `a shift by ${places}, of ${name} with its ${bits} bits`;
    return Number(value(left)) < 0
      ? `a left shift of the negative ${value(left)}`
      : `${value(left)} << ${places} overflows ${name}`;
  },
  out_of_bounds: (typeAt, index) =>
    `the index ${typeAt(1).value(index)} is out of bounds for ${typeAt(0).name}`,
  type_mismatch_v1: (typeAt, pointer) =>
    `the object at ${hexAddress(pointer >>> 0)} is too small or misaligned for ${typeAt(0).name}`,
  vla_bound_not_positive: (typeAt, length) => `an array's length is ${typeAt(0).value(length)}`,
  float_cast_overflow: (typeAt) =>
    `a value of ${typeAt(0).name} is out of range for ${typeAt(1).name}`,
  load_invalid_value: (typeAt, value) =>
    `${typeAt(0).value(value)} is no value of ${typeAt(0).name}`,
  pointer_overflow: (_, base, result) =>
    `pointer arithmetic goes from ${hexAddress(base >>> 0)} to ${hexAddress(result >>> 0)}`,
  builtin_unreachable: () => "it reached __builtin_unreachable()",
  missing_return: () => "a function ends without returning a value",
  invalid_builtin: () => "a builtin such as __builtin_clz is given zero",
  nonnull_arg: () => "NULL is passed for an argument that must not be NULL",
};

export function isHandler({ module, name, type }: FunctionImport): boolean {
  return (
    module === "env" &&
    name.startsWith(PREFIX) &&
    type.results.length === 0 &&
    type.params.every((each) => each === "i32")
  );
}

/** The record is the app's own data, so one that cannot be read gives just the check's name. */
export function faultOfHandler(
  name: string,
  [record = 0, first = 0, second = 0]: readonly number[],
  memory: GuestMemory,
): MemoryFault {
  const check = name.slice(PREFIX.length).replace(/(_minimal)?(_abort)?$/, "");
  const plain = {
    kind: "undefined-behaviour",
    what: shortened(check.replaceAll("_", " "), MAX_NAME_LENGTH),
  } as const;
  if (record === 0) return plain;
  const word = (address: number): number => viewOf(memory.span(address, 4)).getUint32(0, true);
  const typeAt = (index: number): CType =>
    readType(memory, word(record + LOCATION_BYTES + 4 * index));
  try {
    const file = textAt(memory, word(record)).replace(/^\.\//, "");
    const source = `${file}:${word(record + 4)}`;
    if (first === 0 && /^(type_mismatch|pointer_overflow)/.test(check)) {
      const what =
        check === "pointer_overflow"
          ? `NULL is indexed, at the offset ${second}`
          : `${typeAt(0).name} is reached through NULL`;
      return { kind: "null-dereference", what, source };
    }
    const describe = Object.hasOwn(DESCRIBERS, check) ? DESCRIBERS[check] : undefined;
    return { ...plain, what: describe?.(typeAt, first, second) ?? plain.what, source };
  } catch (error) {
    if (error instanceof Trap) return plain;
    throw error;
  }
}

function textAt(memory: GuestMemory, address: number): string {
  return shortened(guestText(memory.stringSpan(address)), MAX_NAME_LENGTH);
}

/** A kind, then for an integer its sign and the logarithm of its width, then its name. */
function readType(memory: GuestMemory, address: number): CType {
  const header = viewOf(memory.span(address, 4));
  const [kind, info] = [header.getUint16(0, true), header.getUint16(2, true)];
  const bits = 2 ** Math.min(info >> 1, 7);
  return {
    name: textAt(memory, address + 4),
    bits,
    value(handle) {
      if (kind !== INTEGER_KIND || bits > 64) return "a value";
      // A value wider than a pointer is passed by its address.
      const raw = bits > 32 ? viewOf(memory.span(handle, 8)).getBigUint64(0, true) : BigInt(handle);
      return info & 1 ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
    },
  };
}
