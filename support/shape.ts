import { utf8Length } from "./bytes.ts";
import { AkiraError } from "./errors.ts";
import { isRecord } from "./json.ts";
import { suggest } from "./nearest.ts";
import { printable } from "./text.ts";
import { type Duration, toMicros } from "./units.ts";

/** Reads one value of a part's input, which comes from a file or a page and may be anything. */
export type Check<Value> = ((value: unknown, where: string) => Value) & {
  /** As much of the check as JSON Schema can say. The scenario schema is made of these. */
  readonly schema?: Schema;
};

export type Schema = Readonly<Record<string, unknown>> & {
  readonly type?: string | readonly string[];
};

export function described<Value>(
  schema: Schema,
  check: (value: unknown, where: string) => Value,
): Check<Value> {
  return Object.assign((value: unknown, where: string) => check(value, where), { schema });
}

/** Takes what any of them does. They must be of different types, so that their keywords do not clash. */
export function unionOf(...schemas: (Schema | undefined)[]): Schema {
  if (schemas.some((schema) => schema?.type === undefined)) return {};
  return Object.assign({}, ...schemas, { type: schemas.flatMap((schema) => schema?.type ?? []) });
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

export function between(min: number, max: number): Check<number> {
  return described({ type: "number", minimum: min, maximum: max }, (value, where) =>
    typeof value === "number" && value >= min && value <= max
      ? value
      : refuse(where, value, `a number from ${min} to ${max}`),
  );
}

export function whole(min: number, max: number): Check<number> {
  return described({ type: "integer", minimum: min, maximum: max }, (value, where) =>
    typeof value === "number" && Number.isInteger(value) && value >= min && value <= max
      ? value
      : refuse(where, value, `a whole number from ${min} to ${max}`),
  );
}

export const flag: Check<boolean> = described({ type: "boolean" }, (value, where) =>
  typeof value === "boolean" ? value : refuse(where, value, "true or false"),
);

export function words(maxBytes: number): Check<string> {
  return described({ type: "string" }, (value, where) =>
    typeof value === "string" && utf8Length(value) <= maxBytes
      ? value
      : refuse(where, value, `text of up to ${maxBytes} bytes`),
  );
}

/** In microseconds. */
export const duration: Check<number> = described({ type: ["string", "number"] }, (value, where) =>
  typeof value === "string" || typeof value === "number"
    ? toMicros(value satisfies Duration)
    : refuse(where, value, "a duration, such as 20ms"),
);

/** In any letter case. */
export function oneOf<Choice extends string>(choices: readonly Choice[]): Check<Choice> {
  return described({ type: "string", examples: choices }, (value, where) => {
    const written = typeof value === "string" ? value.toLowerCase() : undefined;
    const choice = choices.find((each) => each.toLowerCase() === written);
    return choice ?? refuse(where, value, `one of ${choices.join(", ")}`);
  });
}

export function listOf<Item>(item: Check<Item>, maxLength: number): Check<Item[]> {
  return described({ type: "array", items: item.schema ?? {} }, (value, where) =>
    Array.isArray(value) && value.length <= maxLength
      ? Array.from(value, (each, index) => item(each, `${where}[${index}]`))
      : refuse(where, value, `a list of up to ${maxLength}`),
  );
}

export function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return described(unionOf(check.schema, { type: "null" }), (value, where) =>
    value === null ? null : check(value, where),
  );
}

type Checked<Shape> = { [Key in keyof Shape]: Shape[Key] extends Check<infer V> ? V : never };

/** An object with only these keys, each optional unless it is named as required. */
export function fields<
  Shape extends Record<string, Check<unknown>>,
  Needed extends keyof Shape & string = never,
>(
  shape: Shape,
  ...required: Needed[]
): Check<Partial<Checked<Shape>> & Pick<Checked<Shape>, Needed>> {
  const properties = Object.fromEntries(
    Object.entries(shape).map(([key, check]) => [key, check.schema ?? {}]),
  );
  const schema = { type: "object", properties, required, additionalProperties: false };
  return described(schema, (value, where) => {
    const keys = Object.keys(shape);
    if (!isRecord(value)) refuse(where, value, `an object with some of ${keys.join(", ")}`);
    const stray = Object.keys(value).find((key) => !keys.includes(key));
    if (stray !== undefined) {
      throw new AkiraError(`${where} takes no ${quoted(stray)}`, suggest(stray, keys));
    }
    const checked = Object.entries(shape)
      .filter(([key]) => value[key] !== undefined || required.includes(key as Needed))
      .map(([key, check]) => [key, check(value[key], `${where}.${key}`)]);
    return Object.fromEntries(checked);
  });
}
