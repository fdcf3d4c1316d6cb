/** Prepares a module for the host. Its code and data stay as they are, byte for byte. */
import type { Limits, ModuleShape } from "../../manifest/module-shape.ts";
import {
  ByteReader,
  encodeName,
  encodeSection,
  encodeU32,
  encodeVector,
  HEADER_BYTES,
  readSections,
  SECTION,
} from "../../support/wasm-binary.ts";
import { IMPORT_MEMORY, IMPORT_MODULE } from "../guest/run-guest.ts";

/** Over all of a module's tables. A C program has one entry for each function whose address it takes. */
export const MAX_TABLE_ENTRIES = 100_000;

const KIND = { function: 0, memory: 2 } as const;
const LIMITS = { bounded: 1, shared: 2 } as const;

export interface MemoryImport {
  readonly initial: number;
  readonly maximum: number;
  readonly shared: boolean;
}

export interface Rewritten {
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** How far the code has moved, in bytes. */
  readonly codeShift: number;
}

/**
 * The module imports its memory, so the host can reach and bound it whether it is exported or not.
 * It imports its functions by position, so one name can have two signatures. Its tables get a maximum.
 */
export function rewrite(wasm: Uint8Array, shape: ModuleShape, memory?: MemoryImport): Rewritten {
  const parts = [wasm.subarray(0, HEADER_BYTES)];
  const sections = readSections(wasm).filter(({ id }) => id !== SECTION.custom);
  let codeShift = 0;
  if (sections[0]?.id === SECTION.type) parts.push(...sections.splice(0, 1).map(({ raw }) => raw));
  parts.push(importSection(shape, memory));
  for (const { id, raw, content } of sections) {
    if (id === SECTION.code) {
      codeShift =
        parts.reduce((sum, part) => sum + part.length, 0) - (raw.byteOffset - wasm.byteOffset);
    }
    if (id === SECTION.table) parts.push(tableSection(content, shape.tables));
    else if (id !== SECTION.import && id !== SECTION.memory) parts.push(raw);
  }
  return { wasm: Buffer.concat(parts), codeShift };
}

function importSection({ imports, types }: ModuleShape, memory?: MemoryImport): Uint8Array {
  const indexOfType = new Map(types.map((type, index) => [type, index]));
  const entry = (name: string, kind: number, description: Uint8Array): Uint8Array =>
    Buffer.concat([encodeName(IMPORT_MODULE), encodeName(name), Uint8Array.of(kind), description]);
  const entries = imports
    .flatMap(({ type }) => type ?? [])
    .map((type, position) =>
      entry(`${position}`, KIND.function, encodeU32(indexOfType.get(type) ?? 0)),
    );
  if (memory) entries.push(entry(IMPORT_MEMORY, KIND.memory, encodeLimits(memory)));
  return encodeSection(SECTION.import, encodeVector(entries));
}

function tableSection(content: Uint8Array, tables: readonly Limits[]): Uint8Array {
  const reader = new ByteReader(content);
  const spare = MAX_TABLE_ENTRIES - tables.reduce((sum, { initial }) => sum + initial, 0);
  reader.u32();
  const entries = tables.map(({ initial, maximum }) => {
    const elementType = reader.bytes(1);
    for (let fields = maximum === undefined ? 2 : 3; fields > 0; fields--) reader.u32();
    const bound = Math.min(
      maximum ?? MAX_TABLE_ENTRIES,
      initial + Math.floor(spare / tables.length),
    );
    return Buffer.concat([elementType, encodeLimits({ initial, maximum: bound, shared: false })]);
  });
  return encodeSection(SECTION.table, encodeVector(entries));
}

function encodeLimits({ initial, maximum, shared }: MemoryImport): Uint8Array {
  const flags = LIMITS.bounded | (shared ? LIMITS.shared : 0);
  return Buffer.concat([Uint8Array.of(flags), encodeU32(initial), encodeU32(maximum)]);
}
