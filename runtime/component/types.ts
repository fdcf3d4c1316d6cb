/** A component's type definitions, spelled out so that two can be compared as text. */
import { type ByteReader, MalformedModule } from "../../wasm/reader.ts";

/** A value's or a function's spelling, or an instance's exports. */
export type Type = string | ReadonlyMap<string, string>;

/**
 * Stands for any type that the host's API never uses. What follows such a type in its section cannot
 * be read.
 */
export const UNKNOWN = "?";

/** The primitive types, from opcode 0x7f downwards. */
const PRIMITIVES = "bool s8 u8 s16 u16 s32 u32 s64 u64 f32 f64 char string".split(" ");
const FIRST_PRIMITIVE = 0x7f;
const FORM = { record: 0x72, list: 0x70, option: 0x6b, result: 0x6a, func: 0x40, instance: 0x42 };
const DECLARATION = { type: 1, export: 4 };
const EXTERN = { func: 1, type: 3 };
/** Spellings nest, so without a limit a few bytes could double one again and again. */
const MAX_SPELLING = 1000;

class UnknownForm extends Error {}

/** Adds a type section's definitions to `types`. */
export function readTypes(reader: ByteReader, types: Type[]): void {
  let left = reader.u32();
  try {
    for (; left > 0; left--) {
      const form = reader.byte();
      types.push(
        form === FORM.instance ? readInstance(reader) : readDefinition(form, reader, types),
      );
    }
  } catch (error) {
    if (!(error instanceof UnknownForm)) throw error;
    // Each definition takes at least a byte.
    for (left = Math.min(left, reader.rest().length + 1); left > 0; left--) types.push(UNKNOWN);
  }
}

/** The name of an import or export. */
export function readExternName(reader: ByteReader): string {
  reader.byte();
  return reader.name();
}

export function spellFields(fields: readonly (readonly [string, string])[]): string {
  return fields.map(([name, type]) => `${name}: ${type}`).join(", ");
}

export function spellFunction(params: string, result: string | undefined): string {
  return `func(${params})${result ? ` -> ${result}` : ""}`;
}

function readInstance(reader: ByteReader): Type {
  const types: Type[] = [];
  const functions = new Map<string, string>();
  reader.vector(() => {
    const declaration = reader.byte();
    if (declaration === DECLARATION.type) {
      return types.push(readDefinition(reader.byte(), reader, types));
    }
    if (declaration !== DECLARATION.export) throw new UnknownForm();
    const [name, kind] = [readExternName(reader), reader.byte()];
    if (kind === EXTERN.func) return functions.set(name, spellingAt(types, reader.u32()));
    // The bound is 0 for an alias of a type, and 1 for a resource.
    if (kind !== EXTERN.type || reader.byte() !== 0) throw new UnknownForm();
    return types.push(spellingAt(types, reader.u32()));
  });
  return functions;
}

function readDefinition(form: number, reader: ByteReader, types: readonly Type[]): string {
  const value = (): string => {
    // This is a signed integer. A primitive is negative, and so one byte long; a type index is not
    // negative.
    const start = reader.offset;
    const code = reader.u32();
    const isPrimitive = reader.offset === start + 1 && code >= 0x40;
    return isPrimitive ? (PRIMITIVES[FIRST_PRIMITIVE - code] ?? UNKNOWN) : spellingAt(types, code);
  };
  const optional = (): string => (reader.byte() === 0 ? "_" : value());
  const fields = (): string => spellFields(reader.vector(() => [reader.name(), value()] as const));
  switch (form) {
    case FORM.record:
      return `{ ${fields()} }`;
    case FORM.list:
      return `list<${value()}>`;
    case FORM.option:
      return `option<${value()}>`;
    case FORM.result:
      return `result<${optional()}, ${optional()}>`;
    case FORM.func:
      return spellFunction(fields(), reader.byte() === 0 ? value() : fields());
  }
  const primitive = PRIMITIVES[FIRST_PRIMITIVE - form];
  if (primitive === undefined) throw new UnknownForm();
  return primitive;
}

function spellingAt(types: readonly Type[], index: number): string {
  const type = types[index];
  if (type === undefined) throw new MalformedModule("it uses a type that is not declared");
  return typeof type === "string" && type.length <= MAX_SPELLING ? type : UNKNOWN;
}
