/** Changes an app's capabilities in the place where its manifest lives, and nothing else. */

import { decodeUtf8, encodeUtf8, utf8Length } from "../support/bytes.ts";
import { AkiraError } from "../support/errors.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { bytesOf, findCustomForms, sourceOffsetOf } from "../wasm/wat/custom-forms.ts";
import { withCapabilities } from "./edit-list.ts";
import { formatOf } from "./module-file.ts";
import { ENTRY, readPackage, writePackage } from "./package.ts";
import { sidecarPath } from "./parse-app.ts";
import { decodeManifest, parseWritten } from "./parse-written.ts";
import { findManifestSections, SECTION_NAMES, withSectionContent } from "./sections.ts";
import { translateNames } from "./translate.ts";
import type { App } from "./types.ts";
import { formatManifest, nameable } from "./write.ts";
import type { WrittenManifest } from "./written.ts";

/** A file's new content. The caller writes it, with `writeFileAtomic`. */
export interface Rewrite {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/**
 * `names` are written as given, so spell them in the app's dialect. An app with no manifest gets a
 * sidecar. A signed package is refused, since any change would break its signature.
 */
export function rewriteCapabilities(
  app: App,
  names: readonly string[],
  readFile: (file: string) => Uint8Array,
): Rewrite {
  if (app.source === "default") return newSidecar(app, names);
  const file = app.manifestFile;
  const bytes = readFile(file);
  if (file !== app.file) return { file, bytes: rewriteText(bytes, names, file) };
  const format = formatOf(bytes);
  if (format === "package") return { file, bytes: rewritePackage(bytes, app, names) };
  if (format === "wat") return { file, bytes: rewriteWat(bytes, app, names) };
  return { file, bytes: rewriteModule(bytes, names, file) };
}

function newSidecar({ file, manifest }: App, capabilities: readonly string[]): Rewrite {
  const text = formatManifest({ ...nameable(manifest), capabilities });
  return { file: sidecarPath(file), bytes: encodeUtf8(text) };
}

function rewriteText(bytes: Uint8Array, names: readonly string[], file: string): Uint8Array {
  const whole = decodeText(bytes);
  const { text } = decodeManifest(bytes);
  const edited = withCapabilities(text, names) + whole.text.slice(text.length);
  const result = encodeText({ ...whole, text: edited });
  const [was, now] = [bytes, result].map((each) => parseWritten(each).fields);
  const held = new Set([now?.capabilities].flat());
  const isRight = held.size === new Set(names).size && names.every((name) => held.has(name));
  if (isRight && otherFields(was) === otherFields(now)) return result;
  throw new AkiraError(
    `The capabilities in ${file} are laid out in a way that cannot be edited safely`,
    `Set them yourself to: ${names.join(", ")}`,
  );
}

function otherFields(fields: WrittenManifest["fields"]): string {
  return JSON.stringify({ ...fields, capabilities: undefined });
}

function rewriteModule(wasm: Uint8Array, names: readonly string[], file: string): Uint8Array {
  const [section] = findManifestSections(wasm);
  if (section === undefined) throw changedMeanwhile(file);
  return withSectionContent(wasm, section.name, rewriteText(section.content, names, file));
}

function rewritePackage(bytes: Uint8Array, app: App, names: readonly string[]): Uint8Array {
  const entries = new Map(readPackage(bytes, app.file));
  if ([...entries.keys()].some((name) => name.startsWith("sig."))) {
    throw new AkiraError(
      `${app.file} is signed, and changing its manifest would break the signature`,
      "Change the app's own manifest, then pack and sign it again.",
    );
  }
  const beside = entries.get(ENTRY.manifest) ?? new Uint8Array();
  if (app.source === "embedded") {
    entries.set(ENTRY.wasm, rewriteModule(app.wasm, names, app.file));
    // A device that cannot read the section falls back on the sidecar, so that must not grant more.
    if (parseWritten(beside).fields?.capabilities !== undefined) {
      entries.set(ENTRY.manifest, rewriteText(beside, translateNames(names, "shipped"), app.file));
    }
  } else {
    entries.set(ENTRY.manifest, rewriteText(beside, names, app.file));
  }
  return writePackage(entries);
}

/** Replaces only the part of the string literals that changes. */
function rewriteWat(
  bytes: Uint8Array,
  { file, dialect }: App,
  names: readonly string[],
): Uint8Array {
  const decoded = decodeText(bytes);
  const source = decoded.text;
  const form = findCustomForms(source).find(({ name }) => name === SECTION_NAMES[dialect]);
  if (form === undefined) throw changedMeanwhile(file);
  const content = bytesOf(form.literals);
  const was = [...decodeUtf8(content)];
  const now = [...decodeUtf8(rewriteText(content, names, file))];
  const head = commonLength(was, now);
  const tail = commonLength(was.slice(head).reverse(), now.slice(head).reverse());
  const [start, end] = [head, was.length - tail].map((count) =>
    sourceOffsetOf(form.literals, utf8Length(was.slice(0, count).join(""))),
  );
  // JSON's escapes for quotes, backslashes, tabs and line breaks are WAT's too.
  const middle = JSON.stringify(now.slice(head, now.length - tail).join("")).slice(1, -1);
  return encodeText({ ...decoded, text: source.slice(0, start) + middle + source.slice(end) });
}

function commonLength(a: readonly string[], b: readonly string[]): number {
  const differsAt = a.findIndex((character, index) => character !== b[index]);
  return differsAt === -1 ? a.length : differsAt;
}

function changedMeanwhile(file: string): AkiraError {
  return new AkiraError(`${file} has lost its manifest since it was read`, "Try again.");
}
