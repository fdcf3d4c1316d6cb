/** Shapes: checks for values that come from a file, a page or a program, and may be anything. */
import { utf8Length } from "./bytes.ts";
import { AkiraError } from "./errors.ts";
import { isRecord } from "./json.ts";
import { nearest, suggest } from "./nearest.ts";
import { printable } from "./text.ts";
import { type Duration, toMicros } from "./units.ts";

/** The JSON Schema keywords that shapes use. Forms and random values are made from them too. */
export interface Schema {
  readonly type?: string | readonly string[];
  /** Marks a value that has several spellings: `bytes` or `duration`. */
  readonly title?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  /** The choices. They are no `enum`, since any letter case is taken. */
  readonly examples?: readonly string[];
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | false;
}

/**
 * Called for an unknown key that is no misspelling, which is then skipped. Without the callback it
 * is refused.
 */
export type OnExtraKey = (message: string, remedy: string) => void;

type Reader<Value> = (value: unknown, where: string, onExtraKey?: OnExtraKey) => Value;

/** Reads what a user wrote as `Written` into a `Value`, or throws an `AkiraError` that names `where`. */
export type Check<Value, Written = unknown> = Reader<Value> & {
  /** As much of the check as JSON Schema can say. */
  readonly schema?: Schema;
  /** Never set: it only carries the type. */
  readonly written?: [Written];
};

export type ValueOf<Shape> = Shape extends Check<infer Value> ? Value : never;
export type WrittenOf<Shape> = Shape extends Check<unknown, infer Written> ? Written : never;

export function described<Value, Written = Value>(
  schema: Schema,
  read: Reader<Value>,
): Check<Value, Written> {
  const check: Reader<Value> = (value, where, onExtraKey) => read(value, where, onExtraKey);
  return Object.assign(check, { schema });
}

export function isShape(value: unknown): value is Check<unknown> {
  return typeof value === "function" && "schema" in value;
}

export function typesOf(schema: Schema | undefined): string[] {
  return [schema?.type ?? []].flat();
}

/**
 * Returns a schema that accepts what any of these does. They must be of different types, so that
 * their keywords do not clash.
 */
export function unionOf(...schemas: (Schema | undefined)[]): Schema {
  if (schemas.some((schema) => schema?.type === undefined)) return {};
  return Object.assign({}, ...schemas, { type: schemas.flatMap(typesOf) });
}

const MAX_QUOTED = 60;

export function refuse(where: string, value: unknown, expected: string): never {
  if (value === undefined) throw new AkiraError(`${where} is missing`, `Give ${expected}.`);
  throw new AkiraError(`${where} cannot be ${quoted(value)}`, `Give ${expected}.`);
}

function quoted(value: unknown): string {
  if (typeof value === "string") return `'${printable(value.slice(0, MAX_QUOTED))}'`;
  if (Array.isArray(value) || value instanceof Uint8Array) return `a list of ${value.length}`;
  return typeof value === "object" && value !== null ? "this object" : String(value);
}

export const anything: Check<unknown> = described({}, (value) => value);

export const finite = described<number>({ type: "number" }, (value, where) =>
  typeof value === "number" && Number.isFinite(value) ? value : refuse(where, value, "a number"),
);

export function between(min: number, max: number): Check<number, number> {
  return described({ type: "number", minimum: min, maximum: max }, (value, where) =>
    typeof value === "number" && value >= min && value <= max
      ? value
      : refuse(where, value, `a number from ${min} to ${max}`),
  );
}

export function whole(min: number, max: number): Check<number, number> {
  return described({ type: "integer", minimum: min, maximum: max }, (value, where) =>
    typeof value === "number" && Number.isInteger(value) && value >= min && value <= max
      ? value
      : refuse(where, value, `a whole number from ${min} to ${max}`),
  );
}

export const flag = described<boolean>({ type: "boolean" }, (value, where) =>
  typeof value === "boolean" ? value : refuse(where, value, "true or false"),
);

export function words(maxBytes: number): Check<string, string> {
  return described({ type: "string" }, (value, where) =>
    typeof value === "string" && utf8Length(value) <= maxBytes
      ? value
      : refuse(where, value, `text of up to ${maxBytes} bytes`),
  );
}

export const text = words(65_536);

/** Reads a duration, in microseconds. */
export const duration = described<number, Duration>(
  { type: ["string", "number"], title: "duration" },
  (value, where) =>
    typeof value === "string" || typeof value === "number"
      ? toMicros(value)
      : refuse(where, value, "a duration, such as 20ms"),
);

/** Accepts one of the choices, in any letter case. */
export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
): Check<Choice, Choice> {
  return described({ type: "string", examples: choices }, (value, where) => {
    const written = typeof value === "string" ? value.toLowerCase() : undefined;
    const choice = choices.find((each) => each.toLowerCase() === written);
    return choice ?? refuse(where, value, `one of ${choices.join(", ")}`);
  });
}

export function listOf<Item, Written>(
  item: Check<Item, Written>,
  maxLength: number,
): Check<Item[], readonly Written[]> {
  return described({ type: "array", items: item.schema ?? {} }, (value, where, onExtraKey) =>
    Array.isArray(value) && value.length <= maxLength
      ? Array.from(value, (each, index) => item(each, `${where}[${index}]`, onExtraKey))
      : refuse(where, value, `a list of up to ${maxLength}`),
  );
}

/** Entries whose keys are the user's own, such as sensors or pins. */
export function mapOf<Value, Written>(
  check: Check<Value, Written>,
): Check<[key: string, value: Value][], Readonly<Record<string, Written>>> {
  const schema = { type: "object", additionalProperties: check.schema ?? {} };
  return described(schema, (value, where, onExtraKey) =>
    isRecord(value)
      ? Object.entries(value).map(([key, each]) => [
          key,
          check(each, `${where}.${key}`, onExtraKey),
        ])
      : refuse(where, value, "keys with values"),
  );
}

export function orNull<Value, Written>(
  check: Check<Value, Written>,
): Check<Value | null, Written | null> {
  return described(unionOf(check.schema, { type: "null" }), (value, where, onExtraKey) =>
    value === null ? null : check(value, where, onExtraKey),
  );
}

/** Applies the first check if the value has its JSON type, and else the second. */
export function either<First, FirstWritten, Second, SecondWritten>(
  first: Check<First, FirstWritten>,
  second: Check<Second, SecondWritten>,
): Check<First | Second, FirstWritten | SecondWritten> {
  const types = typesOf(first.schema).map((type) => (type === "integer" ? "number" : type));
  return described(unionOf(first.schema, second.schema), (value, where, onExtraKey) => {
    const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    return (types.includes(type) ? first : second)(value, where, onExtraKey);
  });
}

export function converted<From, Written, To>(
  check: Check<From, Written>,
  convert: (value: From, where: string) => To,
): Check<To, Written> {
  return described(check.schema ?? {}, (value, where, onExtraKey) =>
    convert(check(value, where, onExtraKey), where),
  );
}

export type Shapes = Readonly<Record<string, Check<unknown>>>;

/** The keys in `Needed` are required, and the rest optional. */
export type Needing<Whole, Needed extends keyof Whole> = Partial<Whole> & Pick<Whole, Needed>;

/** An object with these keys, each optional unless it is named as required. */
export function fields<Shape extends Shapes, Needed extends keyof Shape & string = never>(
  shape: Shape,
  ...required: Needed[]
): Check<
  Needing<{ [Key in keyof Shape]: ValueOf<Shape[Key]> }, NoInfer<Needed>>,
  Needing<{ [Key in keyof Shape]: WrittenOf<Shape[Key]> }, NoInfer<Needed>>
> {
  const entries = Object.entries(shape);
  const keys = Object.keys(shape);
  const properties = Object.fromEntries(entries.map(([key, check]) => [key, check.schema ?? {}]));
  const schema = { type: "object", properties, required, additionalProperties: false } as const;
  return described(schema, (value, where, onExtraKey) => {
    if (!isRecord(value)) refuse(where, value, `an object with some of ${keys.join(", ")}`);
    checkKeys(value, keys, where, onExtraKey);
    const checked = entries
      .filter(([key]) => value[key] !== undefined || required.includes(key as Needed))
      .map(([key, check]) => [key, check(value[key], `${where}.${key}`, onExtraKey)]);
    return Object.fromEntries(checked);
  });
}

function checkKeys(
  given: Record<string, unknown>,
  keys: readonly string[],
  where: string,
  onExtraKey: OnExtraKey | undefined,
): void {
  for (const extra of Object.keys(given).filter((key) => !keys.includes(key))) {
    const fault = `${where} takes no ${quoted(extra)}`;
    if (!onExtraKey) throw new AkiraError(fault, suggest(extra, keys));
    // A key that is there as well was not what this one meant: `time` beside `name` is just extra.
    const absent = keys.filter((key) => given[key] === undefined);
    if (nearest(extra, absent) !== undefined) throw new AkiraError(fault, suggest(extra, absent));
    onExtraKey(`${fault}, so it is ignored`, `Its keys are ${keys.join(", ")}.`);
  }
}

/** One of several kinds of object. The value of the key `tag` says which, and each has the other keys. */
export function variants<Tag extends string, Kinds extends Readonly<Record<string, Check<object>>>>(
  tag: Tag,
  kinds: Kinds,
): Check<
  { [Kind in keyof Kinds]: Record<Tag, Kind> & ValueOf<Kinds[Kind]> }[keyof Kinds],
  { [Kind in keyof Kinds]: Record<Tag, Kind> & WrittenOf<Kinds[Kind]> }[keyof Kinds]
> {
  const readKind = oneOf(Object.keys(kinds));
  const properties = Object.assign(
    { [tag]: readKind.schema },
    ...Object.values(kinds).map(({ schema }) => schema?.properties),
  );
  return described({ type: "object", properties, required: [tag] }, (value, where, onExtraKey) => {
    if (!isRecord(value)) refuse(where, value, `an object with ${tag}`);
    const { [tag]: written, ...rest } = value;
    const kind = readKind(written, `${where}.${tag}`);
    return { [tag]: kind, ...kinds[kind]?.(rest, where, onExtraKey) } as never;
  });
}
