import type { KeyObject } from "node:crypto";
import { dirname, resolve } from "node:path";
import type { ErrorObject } from "ajv";
import { grantFor } from "../../capabilities/grant.ts";
import { CAPABILITY_NAMES, expand } from "../../capabilities/names.ts";
import { nameOf, shown } from "../../manifest/rules/finding.ts";
import { isHexKey, readPublicKey, signerIdOf } from "../../node/apps/signature.ts";
import { readJson } from "../../node/files.ts";
import validate from "../../schemas/policy.schema.json?validator";
import { AkiraError } from "../../support/errors.ts";
import type { JsonPath } from "../../support/json.ts";
import { suggest } from "../../support/nearest.ts";
import { RULES } from "../rules/index.ts";
import type { Finding, Limits, Policy, Waiver } from "../types.ts";
import { LIMITED_KINDS, listNameOf } from "./limits.ts";

/** The lists of values are further fields, named by `listNameOf`. */
export interface WrittenLimits {
  readonly allow?: readonly string[];
  readonly maxQuota?: number;
  readonly forbidComputed?: boolean | readonly string[];
  readonly signedBy?: readonly string[];
}

interface Written extends WrittenLimits, Partial<Pick<Policy, "failOn" | "waivers">> {
  readonly apps?: Readonly<Record<string, WrittenLimits>>;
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
  const { failOn, waivers = [], apps = {}, ...shared } = value as Written;
  const keys = new Map<string, KeyObject>();
  const signerOf = (written: string): string => {
    const key = readPublicKey(isHexKey(written) ? written : resolve(dirname(file), written));
    keys.set(signerIdOf(key), key);
    return signerIdOf(key);
  };
  const limits = limitsOf(shared, signerOf);
  const own = Object.entries(apps).map(
    ([name, each]) => [name, limitsOf({ ...shared, ...each }, signerOf)] as const,
  );
  return { failOn, waivers, limits, apps: new Map(own), keys: [...keys.values()] };
}

function limitsOf(written: WrittenLimits, signerOf: (key: string) => string): Limits {
  const { allow, maxQuota, forbidComputed = false, signedBy } = written;
  const fields = new Map(Object.entries(written));
  return {
    allowed: allow && grantFor(allow),
    maxQuota,
    values: Object.fromEntries(LIMITED_KINDS.map((kind) => [kind, fields.get(listNameOf(kind))])),
    forbidComputed: LIMITED_KINDS.filter((kind) =>
      typeof forbidComputed === "boolean"
        ? forbidComputed
        : forbidComputed.includes(listNameOf(kind)),
    ),
    signedBy: signedBy?.map(signerOf),
  };
}

export function waives(waiver: Waiver, app: string, { rule, capability }: Finding): boolean {
  if (waiver.rule !== rule || (waiver.app ?? app) !== app) return false;
  if (waiver.capability === undefined) return true;
  const covered = grantFor([waiver.capability]);
  return capability !== undefined && (expand(capability) ?? []).some((each) => covered.has(each));
}

function unknownNames({ allow = [], waivers = [], apps = {} }: Written): Fault[] {
  const ids = RULES.map(({ id }) => id);
  const check = (path: JsonPath, kind: string, known: readonly string[], name?: string): Fault[] =>
    name === undefined || known.includes(name)
      ? []
      : [[path, `unknown ${kind} ${shown(name)}`, suggest(name, known)]];
  return [
    ...allow.flatMap((name, at) => check(["allow", at], "capability", CAPABILITY_NAMES, name)),
    ...Object.entries(apps).flatMap(([app, own]) =>
      (own.allow ?? []).flatMap((name, at) =>
        check(["apps", app, "allow", at], "capability", CAPABILITY_NAMES, name),
      ),
    ),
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
