/** Where each unit was compiled. Before version 5 only `.debug_info` says. */
import { ByteReader, MalformedModule } from "../reader.ts";
import { fixed, readForm, type SectionOf } from "./header.ts";

const ATTRIBUTE = { lineTable: 0x10, folder: 0x1b } as const;

/** Compilers write about ten. Many units may share one list, so this keeps their reading linear. */
const MAX_ATTRIBUTES = 32;

/** Returns the folders by the offset of each unit's line table, as far as they can be read. */
export function unitFoldersOf(sectionOf: SectionOf): Map<number, string> {
  const folders = new Map<number, string>();
  const units = new ByteReader(sectionOf(".debug_info") ?? new Uint8Array());
  try {
    while (!units.done) {
      const values = firstEntryOf(new ByteReader(units.bytes(fixed(units, 4))), sectionOf);
      const [table, folder] = [values.get(ATTRIBUTE.lineTable), values.get(ATTRIBUTE.folder)];
      if (typeof table === "number" && typeof folder === "string") folders.set(table, folder);
    }
  } catch (error) {
    if (!(error instanceof MalformedModule)) throw error;
  }
  return folders;
}

/** A unit's first entry describes the unit, and LLVM declares its form first. */
function firstEntryOf(unit: ByteReader, sectionOf: SectionOf): Map<number, string | number> {
  const values = new Map<number, string | number>();
  if (fixed(unit, 2) > 4) return values;
  const forms = new ByteReader(sectionOf(".debug_abbrev") ?? new Uint8Array(), fixed(unit, 4));
  // The size of an address.
  unit.skip(1);
  if (unit.u32() !== forms.u32()) return values;
  // The entry's tag, and whether it has children.
  forms.u32();
  forms.skip(1);
  for (let left = MAX_ATTRIBUTES; left > 0; left--) {
    const [attribute, form] = [forms.u32(), forms.u32()];
    if (attribute === 0) break;
    values.set(attribute, readForm(unit, form, sectionOf));
  }
  return values;
}
