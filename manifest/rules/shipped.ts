/** What the firmware's parser accepts, and what it passes over in silence. */
import { utf8Length } from "../../support/bytes.ts";
import { isRecord, type JsonPath } from "../../support/json.ts";
import { nearest } from "../../support/nearest.ts";
import { FIELD_NAMES, MAX_NAME_BYTES } from "../fields.ts";
import { type Fields, type Finding, fault, nameOf, shown, warning, without } from "./finding.ts";
import { checkSchema, remedyFor } from "./schema.ts";

export const DROPPED = "a device would drop this whole manifest";

const TEXT_BYTES = { name: MAX_NAME_BYTES, version: 15, abi: 15, min_akiraos_version: 15 };
const MAX_KEY_BYTES = 31;
const POLICY_ENTRIES = { allowed_hosts: 4, allowed_ports: 8 };
const IGNORED_BY_FIRMWARE = ["description", "author", "autostart", "priority"];

/** Returns the fields as they are meant, and what is wrong with them. */
export function checkShipped(
  written: Fields,
  numeralOf?: (key: string) => string,
): { fields: Fields; findings: Finding[] } {
  const findings: Finding[] = [];
  const fields = { ...written };
  for (const [key, value] of Object.entries(written)) {
    const meant = plainMeaning(key, value);
    if (meant === undefined) continue;
    const numeral = typeof value === "number" ? numeralOf?.(key) : undefined;
    fields[key] = numeral ?? meant;
    const message = `${DROPPED}: ${key} is written as ${numeral ?? JSON.stringify(value)}`;
    findings.push(
      warning(
        "manifest-dropped",
        [key],
        message,
        `Write "${key}": ${JSON.stringify(fields[key])}.`,
      ),
    );
  }
  const faults = checkSchema(fields, "shipped");
  const unusable = checkIgnoredFields(fields);
  return {
    fields: without(fields, unusable),
    findings: [
      ...findings,
      ...faults,
      ...checkByteLengths(without(fields, faults)),
      ...checkKeys(fields),
      ...checkPolicySize(fields.network_policy),
      ...unusable.map(({ path, message, remedy }) =>
        warning("manifest-field-ignored", path, `${message}, so it is ignored`, remedy),
      ),
    ],
  };
}

/** The firmware reads none of these fields, so a bad one is no reason to refuse its manifest. */
function checkIgnoredFields(fields: Fields): Finding[] {
  return checkSchema(fields, "documented").filter(({ path }) =>
    IGNORED_BY_FIRMWARE.includes(String(path[0])),
  );
}

/** Returns what a value of the wrong type must mean, if it can mean only one thing. */
function plainMeaning(key: string, value: unknown): unknown {
  if (Object.hasOwn(TEXT_BYTES, key) && typeof value === "number") return String(value);
  if (typeof value !== "string") return undefined;
  if (key === "memory_quota" && /^\d+$/.test(value)) return Number(value);
  return key === "capabilities" ? (value.match(/[^\s,]+/g) ?? []) : undefined;
}

/** A schema counts characters, and the firmware bytes. */
function checkByteLengths(fields: Fields): Finding[] {
  return Object.entries(TEXT_BYTES).flatMap(([key, limit]) => {
    const bytes = utf8Length(String(fields[key] ?? ""));
    const message = `${key} is ${bytes} bytes long, over the limit of ${limit}`;
    return bytes > limit ? [fault([key], message, remedyFor([key], "shipped"))] : [];
  });
}

function checkKeys(fields: Fields): Finding[] {
  const absent = FIELD_NAMES.filter((name) => !Object.hasOwn(fields, name));
  return Object.keys(fields).flatMap((key) => {
    if (FIELD_NAMES.includes(key)) return [];
    if (utf8Length(key) > MAX_KEY_BYTES) {
      const message = `${DROPPED}: the key ${shown(key)} is over ${MAX_KEY_BYTES} bytes`;
      return [warning("manifest-dropped", [key], message, "Shorten it.")];
    }
    const meant = key === "permissions" ? "capabilities" : nearest(key, absent);
    if (meant === undefined || !absent.includes(meant)) return [];
    return [
      warning(
        "manifest-field-ignored",
        [key],
        `unknown field ${shown(key)} is ignored`,
        `Did you mean '${meant}'?`,
      ),
    ];
  });
}

function checkPolicySize(policy: unknown): Finding[] {
  if (!isRecord(policy)) return [];
  return Object.entries(POLICY_ENTRIES).flatMap(([key, kept]) => {
    const entries = policy[key];
    if (!Array.isArray(entries) || entries.length <= kept) return [];
    const path: JsonPath = ["network_policy", key];
    const message = `a device keeps only the first ${kept} entries of ${nameOf(path)}`;
    return [warning("manifest-list-cut", [...path, kept], message, `List at most ${kept}.`)];
  });
}
