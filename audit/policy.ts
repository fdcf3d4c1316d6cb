import type { ErrorObject } from "ajv";
import { grantFor } from "../capabilities/grant.ts";
import { CAPABILITY_NAMES, expand } from "../capabilities/names.ts";
import { nameOf, shown } from "../manifest/rules/finding.ts";
import { readJson } from "../node/files.ts";
import validate from "../schemas/policy.schema.json?validator";
import { AkiraError } from "../support/errors.ts";
import type { JsonPath } from "../support/json.ts";
import { suggest } from "../support/nearest.ts";
import { RULES } from "./rules/index.ts";
import type { Finding, Policy, Waiver } from "./types.ts";

interface Written extends Partial<Omit<Policy, "allowed">> {
  readonly allow?: readonly string[];
}

type Fault = [path: JsonPath, message: string, remedy: string];

/** Reads a policy. Throws on a misspelling, which would quietly allow or waive something else. */
export function readPolicy(file: string): Policy {
  const { value, positionOf } = readJson(file);
  const [fault] = validate(value)
    ? unknownNames(value as Written)
    : (validate.errors ?? []).map(describe);
  if (fault) {
    const { line, column } = positionOf(fault[0]);
    throw new AkiraError(`${file}:${line}:${column}: ${fault[1]}`, fault[2]);
  }
  const { allow, maxQuota, failOn, waivers = [] } = value as Written;
  return { allowed: allow && grantFor(allow), maxQuota, failOn, waivers };
}

export function waives(waiver: Waiver, app: string, { rule, capability }: Finding): boolean {
  if (waiver.rule !== rule || (waiver.app ?? app) !== app) return false;
  if (waiver.capability === undefined) return true;
  const covered = grantFor([waiver.capability]);
  return capability !== undefined && (expand(capability) ?? []).some((each) => covered.has(each));
}

function unknownNames({ allow = [], waivers = [] }: Written): Fault[] {
  const ids = RULES.map(({ id }) => id);
  const check = (path: JsonPath, kind: string, known: readonly string[], name?: string): Fault[] =>
    name === undefined || known.includes(name)
      ? []
      : [[path, `unknown ${kind} ${shown(name)}`, suggest(name, known)]];
  return [
    ...allow.flatMap((name, at) => check(["allow", at], "capability", CAPABILITY_NAMES, name)),
    ...waivers.flatMap(({ rule, capability }, at) => [
      ...check(["waivers", at, "rule"], "rule", ids, rule),
      ...check(["waivers", at, "capability"], "capability", CAPABILITY_NAMES, capability),
    ]),
  ];
}

function describe({ instancePath, keyword, params, parentSchema, message }: ErrorObject): Fault {
  const steps = instancePath.split("/").slice(1);
  const path = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  const name = nameOf(path) || "the policy";
  const meaning = parentSchema?.description ?? "See schemas/policy.schema.json.";
  switch (keyword) {
    case "additionalProperties": {
      const key = params.additionalProperty;
      const remedy = suggest(key, Object.keys(parentSchema?.properties));
      return [[...path, key], `unknown field ${shown(key)}`, remedy];
    }
    case "required":
      return [
        path,
        `${name} has no ${params.missingProperty}`,
        "A waiver needs a rule and a reason.",
      ];
    case "pattern":
      return [path, `${name} is empty`, "Say why the finding is accepted."];
    case "enum":
      return [path, `${name} must be one of: ${params.allowedValues.join(", ")}`, meaning];
    default:
      return [path, `${name} ${message}`, meaning];
  }
}
