/** From an offset in a module to `file:line`, by its DWARF line table (versions 2 to 4). */
import { decodeUtf8 } from "../support/bytes.ts";
import { joinPath } from "../support/paths.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { readSections, SECTION } from "./sections.ts";

interface Row {
  /** The offset from the start of the code section's content. */
  address: number;
  file: number;
  line: number;
}

interface Header {
  readonly addressStep: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /**
   * The number of operands of each standard opcode, from 1 up. The first special opcode follows the
   * last of them.
   */
  readonly operandCounts: Uint8Array;
  readonly files: readonly string[];
}

const LNS = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  constAddPc: 8,
  fixedAdvancePc: 9,
};
const LNE = { endSequence: 1, setAddress: 2 };

/**
 * Returns undefined where the module has no line information, or has it in a form that cannot be
 * read.
 */
export function sourceLineAt(wasm: Uint8Array, offset: number): string | undefined {
  try {
    const sections = readSections(wasm);
    const table = sections.find(({ name }) => name === ".debug_line")?.content;
    const code = sections.find(({ id }) => id === SECTION.code)?.content;
    if (!table || !code) return undefined;
    const address = offset - (code.byteOffset - wasm.byteOffset);
    for (const units = new ByteReader(table); !units.done; ) {
      const unit = new ByteReader(units.bytes(fixed(units, 4)));
      const header = readHeader(unit);
      const row = header && findRow(unit, header, address);
      const file = row && header.files[row.file - 1];
      if (file) return row.line > 0 ? `${file}:${row.line}` : file;
    }
  } catch (error) {
    if (!(error instanceof MalformedModule)) throw error;
  }
  return undefined;
}

function readHeader(unit: ByteReader): Header | undefined {
  const version = fixed(unit, 2);
  if (version > 4) return undefined;
  const reader = new ByteReader(unit.bytes(fixed(unit, 4)));
  const addressStep = reader.byte();
  // Skips the operations per instruction (from version 4), and whether a row starts as a statement.
  reader.bytes(version === 4 ? 2 : 1);
  const lineBase = (reader.byte() << 24) >> 24;
  const lineRange = reader.byte() || 1;
  const operandCounts = reader.bytes(Math.max(0, reader.byte() - 1));
  const folders = ["."];
  for (let name = cString(reader); name !== ""; name = cString(reader)) folders.push(name);
  const files: string[] = [];
  for (let name = cString(reader); name !== ""; name = cString(reader)) {
    const [folder] = [reader.u32(), reader.u32(), reader.u32()];
    files.push(name.startsWith("/") ? name : joinPath(folders[folder] ?? ".", name));
  }
  return { addressStep, lineBase, lineRange, operandCounts, files };
}

/** Runs the line program. A row covers the addresses up to the next row of its sequence. */
function findRow(reader: ByteReader, header: Header, address: number): Row | undefined {
  const { addressStep, lineBase, lineRange, operandCounts } = header;
  const firstSpecial = operandCounts.length + 1;
  const advanceOf = (opcode: number): number =>
    Math.floor((opcode - firstSpecial) / lineRange) * addressStep;
  let row: Row = { address: 0, file: 1, line: 1 };
  let previous: Row | undefined;
  while (!reader.done) {
    const opcode = reader.byte();
    let ends = false;
    if (opcode >= firstSpecial) {
      row.address += advanceOf(opcode);
      row.line += lineBase + ((opcode - firstSpecial) % lineRange);
    } else if (opcode === LNS.extended) {
      const operands = new ByteReader(reader.bytes(reader.u32()));
      const kind = operands.byte();
      if (kind === LNE.setAddress) row.address = fixed(operands, 4);
      ends = kind === LNE.endSequence;
    } else if (opcode === LNS.advancePc) row.address += reader.u32() * addressStep;
    else if (opcode === LNS.advanceLine) row.line += reader.s33();
    else if (opcode === LNS.setFile) row.file = reader.u32();
    else if (opcode === LNS.constAddPc) row.address += advanceOf(255);
    else if (opcode === LNS.fixedAdvancePc) row.address += fixed(reader, 2);
    else for (let left = operandCounts[opcode - 1] ?? 0; left > 0; left--) reader.u32();

    if (opcode < firstSpecial && opcode !== LNS.copy && !ends) continue;
    if (previous && previous.address <= address && address < row.address) return previous;
    previous = ends ? undefined : { ...row };
    if (ends) row = { address: 0, file: 1, line: 1 };
  }
  return undefined;
}

function fixed(reader: ByteReader, bytes: number): number {
  return reader.bytes(bytes).reduceRight((value, byte) => value * 256 + byte, 0);
}

function cString(reader: ByteReader): string {
  const bytes: number[] = [];
  for (let byte = reader.byte(); byte !== 0; byte = reader.byte()) bytes.push(byte);
  return decodeUtf8(Uint8Array.from(bytes));
}
