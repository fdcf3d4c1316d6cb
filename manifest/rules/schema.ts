/** The two JSON Schemas, with their complaints put into words. */

import type { ErrorObject } from "ajv";
import type { Dialect } from "../../capabilities/catalogue.ts";
import documented from "../../schemas/manifest-documented.schema.json?validator";
import shipped from "../../schemas/manifest-shipped.schema.json?validator";
import type { JsonPath } from "../../support/json.ts";
import { TYPE_WORDS } from "../../support/json-types.ts";
import { type Fields, type Finding, fault, nameOf, shown } from "./finding.ts";

const PATTERNS: Record<string, string> = {
  name: "may hold only letters, digits and underscores",
  version: "is not MAJOR.MINOR.PATCH",
};

const REMEDIES: Record<string, string> = {
  capabilities: 'Give a list of names, such as ["display"]; it may be empty.',
  description: "Give text of at most 256 characters.",
  author: "Give text.",
  autostart: "Write true or false, without quotes.",
  priority: "Give a whole number from 1 to 10, without quotes; the default is 5.",
  network_policy: 'Write it like { "allowed_hosts": ["example.com"], "allowed_ports": [443] }.',
  abi: 'Give text such as "1.0".',
  min_akiraos_version: 'Give text such as "1.5.8".',
  commands: "Give a list of objects.",
};

const DIALECT_REMEDIES: Record<Dialect, Record<string, string>> = {
  documented: {
    name: "Give a name of 1 to 31 letters, digits and underscores, such as my_app.",
    version: "Give three numbers, such as 1.0.0.",
    memory_quota:
      "Give bytes from 16384 to 131072, without quotes or a unit; the default is 65536.",
  },
  shipped: {
    name: "Give text of at most 31 bytes.",
    version: 'Give text of at most 15 bytes, such as "1.0.0".',
    capabilities: 'Give a list of names, such as ["display.write"].',
    memory_quota: "Give a whole number of bytes, or 0 for no limit.",
  },
};

export function checkSchema(fields: Fields, dialect: Dialect): Finding[] {
  const validate = dialect === "documented" ? documented : shipped;
  if (validate(fields)) return [];
  return (validate.errors ?? []).map((error) => {
    const path = pathOf(error);
    return fault(path, describe(error, nameOf(path)), remedyFor(path, dialect));
  });
}

export function remedyFor([field = ""]: JsonPath, dialect: Dialect): string {
  return DIALECT_REMEDIES[dialect][field] ?? REMEDIES[field] ?? "Remove it.";
}

function pathOf({ instancePath, keyword, params }: ErrorObject): JsonPath {
  if (keyword === "required") return [params.missingProperty];
  const steps = instancePath.split("/").slice(1);
  return steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
}

function describe({ keyword, params, data, message }: ErrorObject, name: string): string {
  switch (keyword) {
    case "required":
      return `missing required field '${name}'`;
    case "type":
      return `${name} must be ${TYPE_WORDS[params.type]}, not ${shown(data)}`;
    case "pattern":
      return data === "" ? `${name} is empty` : `${name} ${shown(data)} ${PATTERNS[name]}`;
    case "maxLength":
      return `${name} is ${[...String(data)].length} characters long, over the limit of ${params.limit}`;
    case "minimum":
      return `${name} ${data} is below the minimum of ${params.limit}`;
    case "maximum":
      return `${name} ${data} exceeds the maximum of ${params.limit}`;
    default:
      return `${name} ${message}`;
  }
}
