import { basename } from "node:path";
import type { Dialect } from "../../capabilities/catalogue.ts";
import { expand, isDocumentedName } from "../../capabilities/names.ts";
import { dialectNamed } from "../../manifest/dialect.ts";
import { ManifestError } from "../../manifest/errors.ts";
import { FIELD_NAMES, MAX_NAME_BYTES } from "../../manifest/fields.ts";
import type { Diagnostic } from "../../manifest/types.ts";
import { validateManifest } from "../../manifest/validate.ts";
import { SDK_MANIFEST, shownPath } from "../paths.ts";
import { itemsOf, type Place, type Written } from "../read/place.ts";
import type { Reading, Role } from "../read/read.ts";
import type { Project } from "../types.ts";

type Merged = Pick<Project, "manifest" | "writtenManifest" | "dialect">;

/** Merges the app's manifest, and validates it like any other. `app` is the app's own project file. */
export function mergeManifest(reading: Reading, app: Place): Merged {
  const fields = new Map<string, Written<unknown>>([
    ["name", { value: nameFor(reading.folder), place: app }],
    ["version", { value: "0.1.0", place: app }],
  ]);
  for (const { settings, place, role } of reading.layers) {
    for (const key of FIELD_NAMES) {
      if (key in settings && counts(key, role)) {
        fields.set(key, { value: settings[key], place: place.at(key) });
      }
    }
  }
  const capabilities = mergeCapabilities(reading);
  const names = capabilities.map(({ value }) => value);
  const dialect =
    basename(app.file) === SDK_MANIFEST
      ? "shipped"
      : (dialectNamed(fields.get("dialect")?.value) ?? dialectOf(names));

  // One value to a line, so that the line of a fault leads back to where the value was written.
  const lines: Written[] = [
    ...[...fields].map(([key, { value, place }]) => ({
      value: `"${key}": ${JSON.stringify(value)},`,
      place,
    })),
    { value: '"capabilities": [', place: app.at("capabilities") },
    ...capabilities.map(({ value, place }, index) => ({
      value: `${index > 0 ? "," : ""}${JSON.stringify(value)}`,
      place,
    })),
  ];
  const text = `{${lines.map(({ value }) => value).join("\n")}]}`;
  const atSource = ({ line = 0, message, remedy }: Diagnostic): Diagnostic =>
    (lines[line - 1]?.place ?? app).locate(message, remedy);
  const { manifest, faults } = validateManifest(
    { bytes: Buffer.from(text), file: app.file, dialect },
    { stem: "" },
  );
  if (!manifest || faults.length > 0) throw new ManifestError(faults.map(atSource));
  return { manifest, dialect, writtenManifest: JSON.parse(text) };
}

/** Whether a key goes into the manifest. A board's `description` does not: it is for `akira boards`. */
function counts(key: string, role: Role): boolean {
  if (key === "name" || key === "dialect") return role === "app";
  return key === "description" ? role !== "board" : key !== "capabilities";
}

export function nameFor(folder: string): string {
  return basename(folder).replace(/\W/gu, "_").slice(0, MAX_NAME_BYTES);
}

/** One shipped name makes the manifest shipped, so that libraries in either dialect can be mixed. */
function dialectOf(names: readonly string[]): Dialect {
  return names.some((name) => expand(name) && !isDocumentedName(name)) ? "shipped" : "documented";
}

function mergeCapabilities({ layers, notes }: Reading): Written[] {
  const own = layers.flatMap(({ role, settings }) =>
    role === "app" ? (settings.capabilities ?? []) : [],
  );
  const merged = new Map<string, Written>();
  for (const { settings, place, role } of layers) {
    for (const item of itemsOf(settings.capabilities, place.at("capabilities"))) {
      if (role === "board") {
        throw item.place.error(
          `a board cannot grant '${item.value}'`,
          "List it in the app's own akira.json.",
        );
      }
      if (merged.has(item.value)) continue;
      merged.set(item.value, item);
      if (own.includes(item.value)) continue;
      const appFile = shownPath(layers.at(-1)?.place.file ?? "");
      const remedy = `List it in ${appFile} to accept it without this note.`;
      notes.push(
        item.place.note(
          "library-adds-capability",
          `this library adds '${item.value}' to the app`,
          remedy,
        ),
      );
    }
  }
  return [...merged.values()];
}
