import { type ByteReader, MalformedModule } from "./reader.ts";
import type { ByteWriter } from "./writer.ts";

/** Each type's code, read as a signed integer. A reference's code is also that of its heap type. */
const CODES = {
  i32: -1,
  i64: -2,
  f32: -3,
  f64: -4,
  v128: -5,
  funcref: -16,
  externref: -17,
  exnref: -23,
} as const;

const NULLABLE_REFERENCE = -29;
const REFERENCE = -28;

/** A reference of the typed-references and GC proposals, with the number of its heap type. */
type TypedReference = `ref ${number}` | `ref null ${number}`;

export type ValueType = keyof typeof CODES | TypedReference;

export interface FunctionType {
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

const TYPES = new Map(Object.entries(CODES).map(([type, code]) => [+code, type as ValueType]));

/** WAMR's letters. It has one, `r`, for every reference. */
const LETTERS: Partial<Record<ValueType, string>> = {
  i32: "i",
  i64: "I",
  f32: "f",
  f64: "F",
  v128: "v",
};

export function isReference(type: ValueType): boolean {
  return LETTERS[type] === undefined;
}

export function isTypedReference(type: ValueType): type is TypedReference {
  return type.startsWith("ref ");
}

/** Returns the type of a null reference to this heap type. */
export function nullableOf(heapType: number): ValueType {
  return TYPES.get(heapType) ?? `ref null ${heapType}`;
}

export function readValueType(reader: ByteReader): ValueType {
  const code = reader.s33();
  if (code >= 0) throw new MalformedModule("a value has a type of no known kind");
  if (code === REFERENCE) return `ref ${reader.s33()}`;
  return nullableOf(code === NULLABLE_REFERENCE ? reader.s33() : code);
}

export function writeValueType(writer: ByteWriter, type: ValueType): void {
  if (isTypedReference(type)) {
    const heapType = Number(type.slice(type.lastIndexOf(" ")));
    writer.signed(type.includes("null") ? NULLABLE_REFERENCE : REFERENCE).signed(heapType);
  } else writer.signed(CODES[type]);
}

/** Formats a type in WAMR's notation, such as `(iI)i`: i32 `i`, i64 `I`, f32 `f`, f64 `F`. */
export function signatureOf({ params, results }: FunctionType): string {
  const letters = (types: readonly ValueType[]): string =>
    types.map((type) => LETTERS[type] ?? "r").join("");
  return `(${letters(params)})${letters(results)}`;
}

/** The inverse of `signatureOf`. A reference comes back as an `externref`. */
export function parseSignature(signature: string): FunctionType {
  const typeOf = (letter: string): ValueType =>
    (Object.keys(LETTERS) as ValueType[]).find((type) => LETTERS[type] === letter) ?? "externref";
  const [params = "", results = ""] = signature.slice(1).split(")");
  return { params: [...params].map(typeOf), results: [...results].map(typeOf) };
}

/** Formats a type as `(i32, i32) -> i32`. Two types are equal if their spellings are. */
export function spellType({ params, results }: FunctionType): string {
  return `(${params.join(", ")})${results.length > 0 ? ` -> ${results.join(", ")}` : ""}`;
}
