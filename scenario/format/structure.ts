import type { ErrorObject } from "ajv";
import { manualPage } from "../../node/package.ts";
import validate from "../../schemas/scenario.schema.json?validator";
import type { JsonPath } from "../../support/json.ts";
import { TYPE_WORDS } from "../../support/json-types.ts";
import { nearest } from "../../support/nearest.ts";
import { listed } from "../../support/text.ts";
import { showValue } from "../wording.ts";

export interface Fault {
  readonly path: JsonPath;
  readonly message: string;
  readonly remedy?: string;
}

export const MAX_FAULTS = 20;
const MAX_LISTED_KEYS = 20;

const TYPES: typeof TYPE_WORDS = { ...TYPE_WORDS, object: "keys with values", null: "nothing" };

/** Returns all misspelt keys and values of the wrong kind at once. */
export function faultsOfStructure(value: unknown): Fault[] {
  return validate(value) ? [] : (validate.errors ?? []).slice(0, MAX_FAULTS).map(describe);
}

/**
 * Returns a remedy for an unknown key. Where there are dozens of known ones, listing them would not
 * help.
 */
export function nearestKey(key: string, known: readonly string[]): string {
  const meant = nearest(key, known);
  if (meant !== undefined) return `Did you mean '${meant}'?`;
  return known.length > MAX_LISTED_KEYS
    ? `${manualPage("testing")} lists the keys.`
    : `Choose from: ${known.join(", ")}.`;
}

function kindOf(type: string, schema: ErrorObject["parentSchema"]): string {
  const keys = type === "object" ? Object.keys(schema?.properties ?? {}) : [];
  if (keys.length === 0 || keys.length > MAX_LISTED_KEYS) return TYPES[type] ?? type;
  return `keys with values (${keys.join(", ")})`;
}

function describe({
  instancePath,
  keyword,
  params,
  parentSchema,
  data,
  message,
}: ErrorObject): Fault {
  const path = instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const key = path.at(-1);
  const name =
    key === undefined
      ? "a scenario"
      : path.length === 2 && path[0] === "steps"
        ? "a step"
        : `'${key}'`;
  if (keyword === "additionalProperties") {
    const unknown: string = params.additionalProperty;
    const remedy = nearestKey(unknown, Object.keys(parentSchema?.properties ?? {}));
    return { path: [...path, unknown], message: `unknown key '${unknown.slice(0, 60)}'`, remedy };
  }
  if (keyword === "required") {
    return { path, message: `${name} needs '${params.missingProperty}'`, remedy: "Add it." };
  }
  const kinds =
    keyword === "type"
      ? [...new Set([params.type].flat())].map((type) => kindOf(type, parentSchema))
      : [];
  const remedy = kinds.length > 0 ? `Give ${listed(kinds, "or")}.` : `It ${message}.`;
  return {
    path,
    message: `${name} cannot be ${data === null ? "empty" : showValue(data)}`,
    remedy,
  };
}
