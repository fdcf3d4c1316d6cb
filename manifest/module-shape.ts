/** What a core module imports, exports and declares, read without compiling it. */
import { ByteReader, MalformedModule, readSections, SECTION } from "../support/wasm-binary.ts";

const KINDS = ["function", "table", "memory", "global", "tag"] as const;

export type ExternalKind = (typeof KINDS)[number];

/** In 64 KiB pages for a memory, in entries for a table. */
export interface Limits {
  readonly initial: number;
  readonly maximum?: number;
  readonly shared: boolean;
  /** The flag byte as written: 1 has a maximum, 2 is shared, 4 has 64-bit addresses. */
  readonly flags: number;
}

export interface ModuleImport {
  readonly module: string;
  readonly name: string;
  readonly kind: ExternalKind;
  /** Functions only. In WAMR's notation, such as `(iI)i`: i32 `i`, i64 `I`, f32 `f`, f64 `F`. */
  readonly type?: string;
  /** Memories and tables only. */
  readonly limits?: Limits;
  /** In a component's module, which calls it by the canonical ABI. */
  readonly isCanonical?: boolean;
}

export interface ModuleExport {
  readonly name: string;
  readonly kind: ExternalKind;
  readonly index: number;
}

export interface ModuleShape {
  readonly imports: readonly ModuleImport[];
  readonly exports: readonly ModuleExport[];
  /** The type section, by type index. */
  readonly types: readonly string[];
  /** Each function's type, by function index: imported functions come first. */
  readonly functionTypes: readonly string[];
  /** Those the module defines. Imported ones are in `imports`. */
  readonly memories: readonly Limits[];
  readonly tables: readonly Limits[];
  /** The index of the start function. */
  readonly start?: number;
  /** By function index, from the name section, which is read on the first call. */
  functionNames(): ReadonlyMap<number, string>;
}

const VALUE_LETTERS: Record<number, string> = { 127: "i", 126: "I", 125: "f", 124: "F", 123: "v" };
const FUNCTION_FORM = 0x60;
const FUNCTION_NAMES = 1;
/** As many functions as a module can have. */
const MAX_NAMES = 1_000_000;

/** A component has layer 1 in the upper half of its version field. */
export function isComponent(wasm: Uint8Array): boolean {
  return wasm[6] === 1 && wasm[7] === 0;
}

/** Throws `MalformedModule`, but never for the module of an `App`, which has been read once. */
export function readModuleShape(wasm: Uint8Array): ModuleShape {
  if (isComponent(wasm)) throw new MalformedModule("it is a component, not a core module");
  const sections = readSections(wasm);
  const readerOf = (id: number): ByteReader | undefined => {
    const section = sections.find((each) => each.id === id);
    return section && new ByteReader(section.content);
  };
  const entries = <Item>(id: number, read: (reader: ByteReader) => Item): Item[] => {
    const reader = readerOf(id);
    return reader?.vector(() => read(reader)) ?? [];
  };
  const types = entries(SECTION.type, readFunctionType);
  const imports = entries(SECTION.import, (reader) => readImport(reader, types));
  let names: ReadonlyMap<number, string> | undefined;
  return {
    imports,
    exports: entries(SECTION.export, readExport),
    types,
    functionTypes: [
      ...imports.flatMap(({ type }) => type ?? []),
      ...entries(SECTION.function, (reader) => readTypeUse(reader, types)),
    ],
    memories: entries(SECTION.memory, readLimits),
    tables: entries(SECTION.table, readTable),
    start: readerOf(SECTION.start)?.u32(),
    functionNames: () => {
      names ??= readFunctionNames(sections.find(({ name }) => name === "name")?.content);
      return names;
    },
  };
}

function readValueType(reader: ByteReader): string {
  return VALUE_LETTERS[reader.valueType()] ?? "r";
}

function readFunctionType(reader: ByteReader): string {
  if (reader.byte() !== FUNCTION_FORM) {
    throw new MalformedModule("it declares a type that is not a function's");
  }
  const letters = (): string => reader.vector(() => readValueType(reader)).join("");
  return `(${letters()})${letters()}`;
}

function readTypeUse(reader: ByteReader, types: readonly string[]): string {
  const type = types[reader.u32()];
  if (type === undefined) throw new MalformedModule("a function has a type that is not declared");
  return type;
}

function readKind(reader: ByteReader): ExternalKind {
  const kind = KINDS[reader.byte()];
  if (kind === undefined) throw new MalformedModule("an import or export is of no known kind");
  return kind;
}

function readLimits(reader: ByteReader): Limits {
  const flags = reader.byte();
  const initial = reader.u32();
  const maximum = flags & 1 ? reader.u32() : undefined;
  return { initial, maximum, shared: (flags & 2) !== 0, flags };
}

function readTable(reader: ByteReader): Limits {
  readValueType(reader);
  return readLimits(reader);
}

function readImport(reader: ByteReader, types: readonly string[]): ModuleImport {
  const entry = { module: reader.name(), name: reader.name(), kind: readKind(reader) };
  switch (entry.kind) {
    case "function":
      return { ...entry, type: readTypeUse(reader, types) };
    case "table":
      return { ...entry, limits: readTable(reader) };
    case "memory":
      return { ...entry, limits: readLimits(reader) };
    // A value type and its mutability, or a tag's attribute and its type index.
    case "global":
    case "tag":
      readValueType(reader);
      reader.u32();
      return entry;
  }
}

function readExport(reader: ByteReader): ModuleExport {
  return { name: reader.name(), kind: readKind(reader), index: reader.u32() };
}

function readFunctionNames(content: Uint8Array = new Uint8Array()): Map<number, string> {
  const names = new Map<number, string>();
  const reader = new ByteReader(content);
  try {
    while (!reader.done) {
      const id = reader.byte();
      const part = new ByteReader(reader.bytes(reader.u32()));
      if (id !== FUNCTION_NAMES) continue;
      for (let left = Math.min(part.u32(), MAX_NAMES); left > 0; left--) {
        names.set(part.u32(), part.name());
      }
      break;
    }
  } catch (error) {
    // A damaged name section does not make a module invalid.
    if (!(error instanceof MalformedModule)) throw error;
  }
  return names;
}
