/** A core module as structured data: what `decodeModule` returns and `encodeModule` takes. */
import type { FunctionType, ValueType } from "./types.ts";

export const PAGE_BYTES = 65_536;

/** The kinds of import and export, in the order of their codes. */
export const EXTERNAL_KINDS = ["function", "table", "memory", "global", "tag"] as const;

export type ExternalKind = (typeof EXTERNAL_KINDS)[number];

/** In pages for a memory, in entries for a table. */
export interface Limits {
  readonly initial: number;
  readonly maximum?: number;
  readonly shared?: boolean;
  readonly is64Bit?: boolean;
}

/** A constant expression, encoded, with its `end`. */
export type Expression = Uint8Array;

export interface Table extends Limits {
  readonly type: ValueType;
  /** The table's initial value, if not null. */
  readonly fill?: Expression;
}

export interface GlobalType {
  readonly type: ValueType;
  readonly mutable: boolean;
}

export interface Global extends GlobalType {
  readonly initial: Expression;
}

/** The index of a function type, and the type itself. */
export interface TypeUse {
  readonly typeIndex: number;
  readonly type: FunctionType;
}

export type Import = { readonly module: string; readonly name: string } & (
  | ({ readonly kind: "function" } & TypeUse)
  | ({ readonly kind: "tag" } & TypeUse)
  | { readonly kind: "table"; readonly table: Table }
  | { readonly kind: "memory"; readonly limits: Limits }
  | { readonly kind: "global"; readonly global: GlobalType }
);

export type ImportOf<Kind extends ExternalKind> = Extract<Import, { kind: Kind }>;

export interface Export {
  readonly name: string;
  readonly kind: ExternalKind;
  readonly index: number;
}

export interface DefinedFunction extends TypeUse {
  /** The function's locals and instructions, encoded. */
  readonly body: Uint8Array;
  /** Where `body` starts in the file that it was decoded from. Zero for a new function. */
  readonly offset: number;
}

/** Where an active segment is copied at instantiation. */
export interface Placement {
  /** The index of the table or memory. */
  readonly target: number;
  readonly offset: Expression;
}

/** A segment's items stay encoded, since a few megabytes of them would make millions of objects. */
export interface ElementSegment {
  readonly mode: Placement | "passive" | "declared";
  readonly type: ValueType;
  readonly form: "indexes" | "expressions";
  readonly count: number;
  readonly items: Uint8Array;
}

export interface DataSegment {
  readonly mode: Placement | "passive";
  readonly bytes: Uint8Array;
}

export interface CustomSection {
  readonly name: string;
  readonly content: Uint8Array;
}

/** Each list holds what the module defines. In an index space, imports come before those. */
export interface Module {
  readonly types: readonly FunctionType[];
  readonly imports: readonly Import[];
  readonly functions: readonly DefinedFunction[];
  readonly tables: readonly Table[];
  readonly memories: readonly Limits[];
  readonly tags: readonly TypeUse[];
  readonly globals: readonly Global[];
  readonly exports: readonly Export[];
  /** The index of the start function. */
  readonly start?: number;
  readonly elements: readonly ElementSegment[];
  readonly data: readonly DataSegment[];
  /** Whether the module has the data count section, which `memory.init` and `data.drop` need. */
  readonly countsData: boolean;
  readonly customs: readonly CustomSection[];
  /** The code section as decoded. Debug information counts its bytes, so it is reused if it can be. */
  readonly decodedCode?: {
    readonly functions: readonly DefinedFunction[];
    readonly content: Uint8Array;
  };
}

export function importsOf<Kind extends ExternalKind>(
  { imports }: Module,
  kind: Kind,
): ImportOf<Kind>[] {
  return imports.filter((each): each is ImportOf<Kind> => each.kind === kind);
}

/** Returns each function's type, by function index. */
export function functionTypesOf(module: Module): FunctionType[] {
  return [...importsOf(module, "function"), ...module.functions].map(({ type }) => type);
}

/** Returns each memory's limits, by memory index. */
export function memoriesOf(module: Module): Limits[] {
  return [...importsOf(module, "memory").map(({ limits }) => limits), ...module.memories];
}

/** Returns the index of what the module exports under that name, if it is of that kind. */
export function exportedIndex(
  { exports }: Module,
  kind: ExternalKind,
  name: string,
): number | undefined {
  return exports.find((each) => each.name === name && each.kind === kind)?.index;
}

/** Returns the position, among the module's own functions, of the one whose body holds that offset. */
export function functionPositionAt({ functions }: Module, offset: number): number {
  let [low, high] = [-1, functions.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((functions[middle] as DefinedFunction).offset <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
