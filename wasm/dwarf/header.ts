/** The header of one unit of `.debug_line`, in DWARF versions 2 to 5. */
import { decodeUtf8 } from "../../support/bytes.ts";
import { joinPath } from "../../support/paths.ts";
import { ByteReader, MalformedModule } from "../reader.ts";

export interface SourceFile {
  /** As the compiler was given it. */
  readonly name: string;
  /** Where the compiler ran. Only version 5 says. */
  readonly folder?: string;
  /** The same, for an earlier version, from the unit's description. */
  readonly unitFolder?: string;
}

export interface Header {
  readonly addressStep: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** The number of operands of each standard opcode, from 1 up. The first special opcode follows them. */
  readonly operandCounts: Uint8Array;
  /** By the number that the line program uses. */
  readonly files: readonly (SourceFile | undefined)[];
}

/** Returns the content of a custom section. */
export type SectionOf = (name: string) => Uint8Array | undefined;

const NEWEST_VERSION = 5;
const CONTENT = { path: 1, folder: 2 } as const;
const FORM = { string: 0x08, block: 0x09, strp: 0x0e, udata: 0x0f, lineStrp: 0x1f } as const;
/** The forms `data1`, `data2`, `data4`, `data8`, `data16`, `addr`, `flag`, `sec_offset` and `flag_present`. */
const FIXED_BYTES: Readonly<Record<number, number>> = {
  11: 1,
  5: 2,
  6: 4,
  7: 8,
  30: 16,
  1: 4,
  12: 1,
  23: 4,
  25: 0,
};
/** As `PATH_MAX`. Many entries may name one string, so this keeps their reading linear. */
const MAX_PATH_BYTES = 4096;

/** Leaves `unit` at its line program. Returns undefined for a later version. */
export function readHeader(
  unit: ByteReader,
  sectionOf: SectionOf,
  unitFolder?: string,
): Header | undefined {
  const version = fixed(unit, 2);
  if (version > NEWEST_VERSION) return undefined;
  // The sizes of an address and of a segment.
  if (version === 5) unit.skip(2);
  const reader = new ByteReader(unit.bytes(fixed(unit, 4)));
  const addressStep = reader.byte();
  // The operations per instruction (from version 4), and whether a row starts as a statement.
  reader.skip(version >= 4 ? 2 : 1);
  const lineBase = (reader.byte() << 24) >> 24;
  const lineRange = reader.byte() || 1;
  const operandCounts = reader.bytes(Math.max(0, reader.byte() - 1));
  const files = version === 5 ? describedFiles(reader, sectionOf) : listedFiles(reader, unitFolder);
  return { addressStep, lineBase, lineRange, operandCounts, files };
}

export function fixed(reader: ByteReader, bytes: number): number {
  return reader.bytes(bytes).reduceRight((value, byte) => value * 256 + byte, 0);
}

function pathIn(folder: string | undefined, name: string): string {
  return name.startsWith("/") ? name : joinPath(folder ?? ".", name);
}

/** Before version 5, files and folders count from 1. */
function listedFiles(reader: ByteReader, unitFolder?: string): Header["files"] {
  const folders = ["."];
  for (let name = cString(reader); name !== ""; name = cString(reader)) folders.push(name);
  const files: (SourceFile | undefined)[] = [undefined];
  for (let name = cString(reader); name !== ""; name = cString(reader)) {
    const [folder] = [reader.u32(), reader.u32(), reader.u32()];
    files.push({ name: pathIn(folders[folder], name), unitFolder });
  }
  return files;
}

/** In version 5 they count from 0, and the first folder is the compiler's own. */
function describedFiles(reader: ByteReader, sectionOf: SectionOf): Header["files"] {
  const [folder, ...others] = entries(reader, sectionOf).map(({ path }) => path);
  return entries(reader, sectionOf).map((entry) => ({
    name: pathIn(others[entry.folder - 1], entry.path),
    folder,
  }));
}

function entries(reader: ByteReader, sectionOf: SectionOf): { path: string; folder: number }[] {
  const formats = Array.from(
    { length: reader.byte() },
    () => [reader.u32(), reader.u32()] as const,
  );
  return reader.vector(() => {
    if (formats.length === 0) throw new MalformedModule("its list of files has no format");
    const entry = { path: "", folder: 0 };
    for (const [content, form] of formats) {
      const value = readForm(reader, form, sectionOf);
      if (content === CONTENT.path) entry.path = String(value);
      else if (content === CONTENT.folder) entry.folder = Number(value);
    }
    return entry;
  });
}

export function readForm(reader: ByteReader, form: number, sectionOf: SectionOf): string | number {
  if (form === FORM.string) return cString(reader);
  if (form === FORM.udata) return reader.u32();
  if (form === FORM.block) return reader.bytes(reader.u32()).length;
  if (form === FORM.strp || form === FORM.lineStrp) {
    const strings = sectionOf(form === FORM.strp ? ".debug_str" : ".debug_line_str");
    return cString(new ByteReader(strings ?? new Uint8Array(), fixed(reader, 4)));
  }
  const bytes = FIXED_BYTES[form];
  if (bytes === undefined) throw new MalformedModule("its list of files has an unknown form");
  return fixed(reader, bytes);
}

function cString(reader: ByteReader): string {
  const length = reader.source.subarray(reader.offset, reader.offset + MAX_PATH_BYTES).indexOf(0);
  if (length < 0) throw new MalformedModule("a file's name has no end");
  return decodeUtf8(reader.bytes(length + 1).subarray(0, length));
}
