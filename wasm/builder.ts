import { CodeWriter, type Emit } from "./code-writer.ts";
import { expression } from "./expressions.ts";
import {
  type CustomSection,
  type DefinedFunction,
  type ElementSegment,
  type ExternalKind,
  importsOf,
  type Module,
  type Table,
  type TypeUse,
} from "./module.ts";
import { OP } from "./opcodes.ts";
import { type FunctionType, spellType, type ValueType } from "./types.ts";

export const EMPTY_MODULE: Module = {
  types: [],
  imports: [],
  functions: [],
  tables: [],
  memories: [],
  tags: [],
  globals: [],
  exports: [],
  elements: [],
  data: [],
  countsData: false,
  customs: [],
};

/** Appends to a module. Each method returns the new index, and no existing index changes. */
export class ModuleBuilder {
  private readonly types;
  private readonly functions;
  private readonly tables;
  private readonly globals;
  private readonly exports;
  private readonly elements;
  private readonly customs;
  private readonly typeIndexes: Map<string, number>;
  private readonly imported: Readonly<Record<"function" | "table" | "global", number>>;

  constructor(readonly base: Module) {
    this.types = [...base.types];
    this.functions = [...base.functions];
    this.tables = [...base.tables];
    this.globals = [...base.globals];
    this.exports = [...base.exports];
    this.elements = [...base.elements];
    this.customs = [...base.customs];
    this.typeIndexes = new Map(base.types.map((type, index) => [spellType(type), index]));
    const count = (kind: ExternalKind): number => importsOf(base, kind).length;
    this.imported = { function: count("function"), table: count("table"), global: count("global") };
  }

  /** Declares the type, unless the module has it already. */
  use(type: FunctionType): TypeUse {
    const spelling = spellType(type);
    const typeIndex = this.typeIndexes.get(spelling) ?? this.types.push(type) - 1;
    this.typeIndexes.set(spelling, typeIndex);
    return { typeIndex, type };
  }

  /** Adds a mutable global that starts at zero, unless `initial` pushes another value. */
  addGlobal(type: ValueType, initial: Emit = (code) => code.zero(type)): number {
    const count = this.globals.push({ type, mutable: true, initial: expression(initial) });
    return this.imported.global + count - 1;
  }

  addTable(table: Table): number {
    return this.imported.table + this.tables.push(table) - 1;
  }

  addElements(segment: ElementSegment): void {
    this.elements.push(segment);
  }

  addCustomSection(section: CustomSection): void {
    this.customs.push(section);
  }

  addExport(name: string, kind: ExternalKind, index: number): void {
    this.exports.push({ name, kind, index });
  }

  /** `body` is encoded: its locals, its instructions and its `end`. */
  addBody(type: FunctionType, body: Uint8Array): number {
    const count = this.functions.push({
      typeIndex: this.use(type).typeIndex,
      type,
      body,
      offset: 0,
    });
    return this.imported.function + count - 1;
  }

  /** `position` counts the module's own functions, without its imports. */
  replaceBody(position: number, body: Uint8Array): void {
    const { typeIndex, type, offset } = this.functions[position] as DefinedFunction;
    this.functions[position] = { typeIndex, type, body, offset };
  }

  addFunction(type: FunctionType, emit: Emit, locals: readonly ValueType[] = []): number {
    const code = new CodeWriter().locals(locals.map((each) => ({ count: 1, type: each })));
    return this.addBody(type, code.emit(emit).op(OP.end).finish());
  }

  exportFunction(name: string, type: FunctionType, emit: Emit): void {
    this.addExport(name, "function", this.addFunction(type, emit));
  }

  build(): Module {
    const { types, functions, tables, globals, exports, elements, customs } = this;
    return { ...this.base, types, functions, tables, globals, exports, elements, customs };
  }
}
