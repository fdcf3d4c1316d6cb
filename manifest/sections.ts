import type { Dialect } from "../capabilities/catalogue.ts";
import { encodeUtf8 } from "../support/bytes.ts";
import { MalformedModule } from "../wasm/reader.ts";
import { encodeCustomSection, isComponent, joinSections, readSections } from "../wasm/sections.ts";

export const SECTION_NAMES = { documented: "akira-manifest", shipped: ".akira.manifest" } as const;

export interface ManifestSection {
  readonly name: string;
  readonly dialect: Dialect;
  readonly content: Uint8Array;
}

/** The sections of a component that hold a core module and another component. */
const NESTING_SECTIONS = [1, 4];
const MAX_NESTING = 16;

function dialectOfSection(name: string | undefined): Dialect | undefined {
  if (name === SECTION_NAMES.shipped) return "shipped";
  return name === SECTION_NAMES.documented ? "documented" : undefined;
}

/**
 * Returns every manifest section, the one that counts first: a device reads the first
 * `.akira.manifest`. A component's own sections hide those of the modules inside it.
 */
export function findManifestSections(wasm: Uint8Array, depth = 0): ManifestSection[] {
  if (depth > MAX_NESTING) throw new MalformedModule("its components nest too deeply");
  const sections = readSections(wasm);
  const own = sections.flatMap(({ name, content }) => {
    const dialect = dialectOfSection(name);
    return dialect ? [{ name: SECTION_NAMES[dialect], dialect, content }] : [];
  });
  if (own.length > 0 || !isComponent(wasm)) {
    return own.sort((a, b) => Number(b.dialect === "shipped") - Number(a.dialect === "shipped"));
  }
  return sections
    .filter(({ id }) => NESTING_SECTIONS.includes(id))
    .flatMap(({ content }) => findManifestSections(content, depth + 1));
}

/** Returns the module with this as its only manifest section. Every other byte is kept. */
export function withManifestSection(
  wasm: Uint8Array,
  dialect: Dialect,
  content: string | Uint8Array,
): Uint8Array {
  const bytes = typeof content === "string" ? encodeUtf8(content) : content;
  const kept = readSections(wasm).filter(({ name }) => dialectOfSection(name) === undefined);
  return joinSections(wasm, [
    ...kept.map(({ raw }) => raw),
    encodeCustomSection(SECTION_NAMES[dialect], bytes),
  ]);
}

/**
 * Returns the module with other content in the first section of that name, or with such a section
 * added.
 */
export function withSectionContent(
  wasm: Uint8Array,
  name: string,
  content: Uint8Array,
): Uint8Array {
  const sections = readSections(wasm);
  const index = sections.findIndex((section) => section.name === name);
  const parts = sections.map(({ raw }) => raw);
  parts[index === -1 ? parts.length : index] = encodeCustomSection(name, content);
  return joinSections(wasm, parts);
}
