import { suggest } from "../../support/nearest.ts";
import { DOCUMENTED_FIELDS, FIELD_NAMES } from "../fields.ts";
import { type Fields, type Finding, shown, warning } from "./finding.ts";
import { checkSchema } from "./schema.ts";

/** Applies every rule that AkiraOS's documents state. */
export function checkDocumented(fields: Fields): Finding[] {
  // The firmware's own fields, such as `network_policy`, are honoured here too, so must be sound.
  const borrowed = checkSchema(fields, "shipped").filter(
    ({ path }) => !DOCUMENTED_FIELDS.includes(String(path[0])),
  );
  const unknown = Object.keys(fields)
    .filter((key) => !FIELD_NAMES.includes(key) && key !== "$schema")
    .map((key) =>
      warning(
        "manifest-field-ignored",
        [key],
        `unknown field ${shown(key)} is ignored`,
        suggest(key, DOCUMENTED_FIELDS),
      ),
    );
  return [...checkSchema(fields, "documented"), ...borrowed, ...unknown];
}
