/** Checks for the values that scenarios hold, beyond those that parts have for their inputs. */
import { isRecord } from "../../support/json.ts";
import { type Check, described, listOf, refuse, unionOf, words } from "../../support/shape.ts";
import { toMicros } from "../../support/units.ts";

export const text = words(65_536);

/** In microseconds. A bare number is refused, with the unit to add. */
export const span: Check<number> = described({ type: ["string", "number"] }, (value, where) => {
  if (value === 0) return 0;
  return typeof value === "string" || typeof value === "number"
    ? toMicros(String(value))
    : refuse(where, value, "a duration, such as 2s");
});

export const anything: Check<unknown> = (value) => value;

/** For a step that needs no value. */
export const nothing: Check<undefined> = described({ type: ["null", "boolean"] }, (value, where) =>
  value === false ? refuse(where, value, "no value") : undefined,
);

/** The first whose JSON type the value has. */
export function either<First, Second>(
  first: Check<First>,
  second: Check<Second>,
): Check<First | Second> {
  return described(unionOf(first.schema, second.schema), (value, where) => {
    const types = [first.schema?.type].flat().map((type) => (type === "integer" ? "number" : type));
    const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    return (types.includes(type) ? first : second)(value, where);
  });
}

export function oneOrMore<Item>(item: Check<Item>, most = 64): Check<Item[]> {
  const list = listOf(item, most);
  return described(unionOf(list.schema, item.schema), (value, where) =>
    list([value].flat(), where),
  );
}

/** Entries whose keys are the user's own, such as sensors or pins. */
export function mapOf<Value>(check: Check<Value>): Check<[key: string, value: Value][]> {
  return described({ type: "object", additionalProperties: check.schema ?? {} }, (value, where) =>
    isRecord(value)
      ? Object.entries(value).map(([key, each]) => [key, check(each, `${where}.${key}`)])
      : refuse(where, value, "keys with values"),
  );
}

export function converted<From, To>(
  check: Check<From>,
  convert: (value: From, where: string) => To,
): Check<To> {
  return described(check.schema ?? {}, (value, where) => convert(check(value, where), where));
}
