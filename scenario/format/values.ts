import { type Check, described, listOf, refuse, unionOf } from "../../support/shape.ts";
import { toMicros } from "../../support/units.ts";

/** Reads a duration, in microseconds. A bare number is refused, with the unit to add. */
export const span: Check<number> = described({ type: ["string", "number"] }, (value, where) => {
  if (value === 0) return 0;
  return typeof value === "string" || typeof value === "number"
    ? toMicros(String(value))
    : refuse(where, value, "a duration, such as 2s");
});

/** The check for a step that needs no value. */
export const nothing: Check<undefined> = described({ type: ["null", "boolean"] }, (value, where) =>
  value === false ? refuse(where, value, "no value") : undefined,
);

export function oneOrMore<Item>(item: Check<Item>, most = 64): Check<Item[]> {
  const list = listOf(item, most);
  return described(unionOf(list.schema, item.schema), (value, where) =>
    list([value].flat(), where),
  );
}
