/**
 * Reads a FlatBuffer by a layout that is given as data. The `flatbuffers` package trusts every offset,
 * so each one is first put through the checks of the C++ verifier.
 */
import { ByteBuffer } from "flatbuffers";
import { ensure, ModelError } from "./model-error.ts";

/**
 * Offsets can share a table, so the file's size does not bound the work of reading it. Layers that fill
 * an arena of 128 KiB with their records have about 6,000.
 */
const MAX_TABLES = 10_000;

const OFFSET_BYTES = 4;
const SLOT_BYTES = 2;
/** A vtable starts with its own size and its table's. */
const FIRST_SLOT = 4;

class Source extends ByteBuffer {
  tables = 0;

  /** Returns `at`, if that many bytes lie there in the file. */
  within(at: number, length: number, alignment = length): number {
    if (at >= 0 && at + length <= this.capacity() && at % alignment === 0) return at;
    throw new ModelError("malformed", "it is cut short or damaged");
  }

  follow(at: number): number {
    const distance = this.readInt32(this.within(at, OFFSET_BYTES));
    return this.within(distance > 0 ? at + distance : -1, OFFSET_BYTES);
  }

  /** Returns where the items of the vector that `at` points to start, and how many there are. */
  items(at: number, itemBytes: number): [start: number, count: number] {
    const count = this.readUint32(this.follow(at));
    return [this.within(this.__vector(at), count * itemBytes, 1), count];
  }
}

export interface Field<Value> {
  /** `at` is undefined for a field that is left out. `before` is where the table's previous field lies. */
  read(source: Source, at: number | undefined, before?: number): Value;
}

export type ValueOf<Of> = Of extends Field<infer Value> ? NonNullable<Value> : never;

function scalar(bytes: number, read: (source: Source, at: number) => number) {
  return (fallback = 0): Field<number> => ({
    read: (source, at) => (at === undefined ? fallback : read(source, source.within(at, bytes))),
  });
}

export const int8 = scalar(1, (source, at) => source.readInt8(at));
export const int32 = scalar(4, (source, at) => source.readInt32(at));
export const uint32 = scalar(4, (source, at) => source.readUint32(at));
export const uint64 = scalar(8, (source, at) => Number(source.readUint64(at)));
export const float32 = scalar(4, (source, at) => source.readFloat32(at));

/** A field that is no longer in use. */
export const retired: Field<undefined> = { read: () => undefined };

function optional<Value>(
  read: (source: Source, at: number, before?: number) => Value,
): Field<Value | undefined> {
  return { read: (source, at, before) => (at === undefined ? at : read(source, at, before)) };
}

interface ViewClass<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, start: number, length: number): View;
}

/** A vector of numbers, as a view of the file. Each item fills `width` elements of the view. */
function numbers<View>(View: ViewClass<View>, width = 1): Field<View | undefined> {
  return optional((source, at) => {
    const [start, count] = source.items(at, View.BYTES_PER_ELEMENT * width);
    return new View(source.bytes().buffer, start, count * width);
  });
}

export const bytes = numbers<Uint8Array>(Uint8Array);
export const int32s = numbers<Int32Array>(Int32Array);
export const float32s = numbers<Float32Array>(Float32Array);
/** Each item is its low half and then its high half, since a vector need only be aligned to 4. */
export const int64s = numbers<Int32Array>(Int32Array, 2);

/** Text, as its bytes. */
export const string = optional((source, at) => {
  const [start, length] = source.items(at, 1);
  ensure(source.bytes()[start + length] === 0, "malformed", "it has a name with no end");
  return source.bytes().subarray(start, start + length);
});

type Layout = Readonly<Record<string, Field<unknown>>>;

type Fields<Of extends Layout> = {
  readonly [Name in keyof Of]: Of[Name] extends Field<infer Value> ? Value : never;
};

/** The layout lists the fields in the schema's order. Later ones are skipped. */
export function table<Of extends Layout>(layout: Of): Field<Fields<Of> | undefined> {
  const entries = Object.entries(layout);
  return optional((source, pointer) => {
    if (++source.tables > MAX_TABLES) {
      throw new ModelError("malformed", `it has over ${MAX_TABLES} tables, which is akira's limit`);
    }
    const start = source.follow(pointer);
    const vtable = source.within(start - source.readInt32(start), SLOT_BYTES);
    const vtableBytes = source.readInt16(vtable);
    source.within(vtableBytes >= 0 && vtableBytes % SLOT_BYTES === 0 ? vtable : -1, vtableBytes, 1);
    const fields: Record<string, unknown> = {};
    let slot = FIRST_SLOT;
    let before: number | undefined;
    for (const [name, field] of entries) {
      const offset = source.__offset(start, slot) & 0xffff;
      const at = offset === 0 ? undefined : start + offset;
      fields[name] = field.read(source, at, before);
      before = at;
      slot += SLOT_BYTES;
    }
    return fields as Fields<Of>;
  });
}

export function tables<Value>(item: Field<Value | undefined>): Field<Value[] | undefined> {
  return optional((source, at) => {
    const [start, count] = source.items(at, OFFSET_BYTES);
    const values: Value[] = [];
    for (let index = 0; index < count; index++) {
      values.push(item.read(source, start + index * OFFSET_BYTES) as Value);
    }
    return values;
  });
}

/** A table whose fields are of no interest. */
export const anyTable = table({});

/** One of several tables, by the number in the field before it. One that is not listed reads as empty. */
export function union<Value extends object>(
  members: Readonly<Record<number, Field<Value | undefined>>>,
): Field<Partial<Value> | undefined> {
  return optional((source, at, before) => {
    const member = before === undefined ? undefined : members[source.readUint8(before)];
    return (member ?? anyTable).read(source, at) as Partial<Value>;
  });
}

/** The result holds views of a copy of the file. */
export function readRoot<Value>(
  file: Uint8Array,
  identifier: string,
  root: Field<Value | undefined>,
): Value | undefined {
  const source = new Source(new Uint8Array(file));
  const isLongEnough = file.length >= OFFSET_BYTES + identifier.length;
  return isLongEnough && source.__has_identifier(identifier) ? root.read(source, 0) : undefined;
}
