/** From offsets in a module to lines of its source, by `.debug_line`. */
import { bisect } from "../../support/lists.ts";
import { ByteReader, MalformedModule } from "../reader.ts";
import { readSections, SECTION } from "../sections.ts";
import { fixed, type Header, readHeader, type SourceFile } from "./header.ts";
import { unitFoldersOf } from "./unit-folders.ts";

/** The code from `start` up to `end`, which are offsets in the module. Line 0 is no line in particular. */
export interface LineRange {
  readonly start: number;
  readonly end: number;
  readonly file: SourceFile;
  readonly line: number;
}

interface Row {
  /** From the start of the code section's content. */
  address: number;
  file: number;
  line: number;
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

/** A debug build of 10 MB has about a quarter as many. */
const MAX_RANGES = 2 ** 21;

/** It is empty for a module without line information. Of damaged information it has what can be read. */
export class LineTable {
  /** In order. */
  private readonly ranges: LineRange[] = [];

  constructor(wasm: Uint8Array) {
    try {
      this.read(wasm);
    } catch (error) {
      if (!(error instanceof MalformedModule)) throw error;
    }
    this.ranges.sort((a, b) => a.start - b.start);
  }

  get isEmpty(): boolean {
    return this.ranges.length === 0;
  }

  /** Returns the ranges that hold any code from `start` up to `end`. */
  within(start: number, end: number): LineRange[] {
    const { ranges } = this;
    return ranges.slice(
      bisect(ranges, (range) => range.end > start),
      bisect(ranges, (range) => range.start >= end),
    );
  }

  /** Returns `file:line`, or just the file. */
  placeOf(offset: number): string | undefined {
    const [range] = this.within(offset, offset + 1);
    return range && (range.line > 0 ? `${range.file.name}:${range.line}` : range.file.name);
  }

  private read(wasm: Uint8Array): void {
    const sections = readSections(wasm);
    const named = new Map(sections.map(({ name, content }) => [name, content]));
    const table = named.get(".debug_line");
    const code = sections.find(({ id }) => id === SECTION.code)?.content;
    if (!table || !code) return;
    const base = code.byteOffset - wasm.byteOffset;
    const sectionOf = (name: string): Uint8Array | undefined => named.get(name);
    const folders = unitFoldersOf(sectionOf);
    for (const units = new ByteReader(table); !units.done; ) {
      const folder = folders.get(units.offset);
      const unit = new ByteReader(units.bytes(fixed(units, 4)));
      const header = readHeader(unit, sectionOf, folder);
      if (!header) continue;
      for (const [{ address, file: number, line }, end] of spansOf(unit, header)) {
        const file = header.files[number];
        // The linker gives the code that it has dropped an address beyond the section.
        if (!file || end <= address || end > code.length) continue;
        if (this.ranges.push({ start: base + address, end: base + end, file, line }) === MAX_RANGES)
          return;
      }
    }
  }
}

/** Runs the line program. Yields each row with the address of the next row of its sequence. */
function* spansOf(reader: ByteReader, header: Header): Generator<[Row, number]> {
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
    if (previous) yield [previous, row.address];
    previous = ends ? undefined : { ...row };
    if (ends) row = { address: 0, file: 1, line: 1 };
  }
}
