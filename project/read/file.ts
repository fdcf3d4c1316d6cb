/** Reads one `akira.json`, and checks it against the schema. */

import { basename } from "node:path";
import type { ErrorObject } from "ajv";
import type { FileWarning } from "../../manifest/types.ts";
import { readJson } from "../../node/files.ts";
import { manualPage } from "../../node/package.ts";
import validate from "../../schemas/akira.schema.json?validator";
import { TYPE_WORDS } from "../../support/json-types.ts";
import { nearest } from "../../support/nearest.ts";
import { listed } from "../../support/text.ts";
import { SDK_MANIFEST, shownPath } from "../paths.ts";
import { Place } from "./place.ts";
import type { Settings } from "./settings.ts";

export interface ProjectFile {
  readonly settings: Settings;
  readonly place: Place;
  readonly notes: readonly FileWarning[];
}

const MAX_NOTES = 20;
const MAX_SHOWN = 60;

export function readProjectFile(file: string): ProjectFile {
  const document = readJson(shownPath(file));
  const place = new Place(file, document);
  const complaints = validate(document.value) ? [] : (validate.errors ?? []);
  const fault = complaints.find(({ keyword }) => keyword !== "additionalProperties");
  if (fault) throw placeOf(fault, place).error(describe(fault), remedyFor(fault));
  const notes = complaints
    .slice(0, MAX_NOTES)
    .flatMap((complaint) => unknownKey(complaint, place) ?? []);
  return { settings: document.value as Settings, place, notes };
}

function placeOf({ instancePath }: ErrorObject, top: Place): Place {
  const steps = instancePath.split("/").slice(1);
  return top.at(...steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~")));
}

function unknownKey(complaint: ErrorObject, top: Place): FileWarning | undefined {
  const key: string = complaint.params.additionalProperty;
  const match = nearest(key, Object.keys(complaint.parentSchema?.properties ?? {}));
  // Upstream's manifests hold keys for its other tools, such as `display_name`.
  if (!match && basename(top.file) === SDK_MANIFEST) return undefined;
  const remedy = match ? `Did you mean '${match}'?` : "Remove it, or start its name with x-.";
  return placeOf(complaint, top)
    .at(key)
    .note("key-unknown", "this key is unknown, and is ignored", remedy);
}

function describe({ keyword, params, data, message }: ErrorObject): string {
  const json = JSON.stringify(data) ?? "nothing";
  const value = json.length > MAX_SHOWN ? `${json.slice(0, MAX_SHOWN)}...` : json;
  switch (keyword) {
    case "type": {
      const types: string[] = [params.type].flat().map((type) => TYPE_WORDS[type] ?? type);
      return `expected ${listed(types, "or")}, not ${value}`;
    }
    case "enum":
      return `expected ${listed([...new Set<string>(params.allowedValues.map(String))], "or")}, not ${value}`;
    case "required":
      return `'${params.missingProperty}' is missing`;
    case "minLength":
      return "it is empty";
    case "minimum":
      return `${value} is below the minimum of ${params.limit}`;
    case "maximum":
      return `${value} exceeds the maximum of ${params.limit}`;
    case "pattern":
      return params.pattern === "/$" ? `${value} must end in /` : `${value} is not allowed here`;
    default:
      return `${value} ${message}`;
  }
}

function remedyFor({ parentSchema }: ErrorObject): string {
  return (
    parentSchema?.description ??
    `${manualPage("projects")}, and boards.md beside it, describe each key.`
  );
}
