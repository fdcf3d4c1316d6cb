/** How a component joins its core modules to its imports and exports, read from its binary form. */
import type { WitFunction } from "../../host-bindings/wit/package.ts";
import { ByteReader, MalformedModule } from "../../wasm/reader.ts";
import { readSections } from "../../wasm/sections.ts";
import { foreign, importInterface } from "./imports.ts";
import { readExternName, readTypes, type Type, UNKNOWN } from "./types.ts";
import { Unsupported } from "./unsupported.ts";

/** A core module, instantiated. */
export interface Instantiation {
  readonly wasm: Uint8Array;
  readonly args: ReadonlyMap<string, CoreInstance>;
}

/** A core instance is an instantiated module, or a bundle of items under new names. */
export type CoreInstance = Instantiation | Map<string, CoreItem>;

export interface CoreExport {
  readonly from: Instantiation;
  readonly name: string;
}

/** A host function, made callable from a core module. */
export interface Lowered {
  readonly wit: WitFunction;
  readonly allocator?: CoreItem;
}

export type CoreItem = CoreExport | Lowered;

/** A core function, made callable from outside. */
export interface Lifted {
  readonly core: CoreItem;
  readonly type: Type;
}

const SORT = { core: 0, func: 1, type: 3, instance: 5 };
const CORE_FUNC = 0;
const OPTION = { utf8: 0, utf16: 1, latin1: 2, memory: 3, realloc: 4, postReturn: 5 };
/** `wit-component` writes three or four instantiations. */
const MAX_INSTANTIATIONS = 16;

/** Each index space holds what its entries stand for, so aliases are resolved as they are read. */
export class ComponentGraph {
  readonly instantiations: Instantiation[] = [];
  readonly exports = new Map<string, Lifted | WitFunction>();
  private readonly modules: Uint8Array[] = [];
  private readonly coreInstances: CoreInstance[] = [];
  /** Functions, tables, memories, globals and tags, by their sort. */
  private readonly coreItems: CoreItem[][] = [[], [], [], [], []];
  private readonly types: Type[] = [];
  private readonly interfaces: ReadonlyMap<string, WitFunction>[] = [];
  private readonly functions: (Lifted | WitFunction)[] = [];

  constructor(component: Uint8Array) {
    for (const { id, content } of readSections(component)) {
      const reader = new ByteReader(content);
      if (id === 1) this.modules.push(content);
      else if (id === 2) reader.vector(() => this.readCoreInstance(reader));
      else if (id === 6) reader.vector(() => this.readAlias(reader));
      else if (id === 7) readTypes(reader, this.types);
      else if (id === 8) reader.vector(() => this.readCanonical(reader));
      else if (id === 10) reader.vector(() => this.readImport(reader));
      else if (id === 11) reader.vector(() => this.readExport(reader));
      else if (id !== 0) {
        throw new Unsupported("it holds other components, or exports an interface");
      }
    }
  }

  private readImport(reader: ByteReader): void {
    const name = readExternName(reader);
    if (reader.byte() !== SORT.instance) throw foreign(name);
    this.interfaces.push(importInterface(name, this.types[reader.u32()]));
  }

  private readExport(reader: ByteReader): void {
    const name = readExternName(reader);
    if (reader.byte() !== SORT.func) throw new Unsupported(`its export ${name} is not a function`);
    const exported = at(this.functions, reader.u32());
    // An export may repeat its sort and state its type.
    if (reader.byte() === 1 && reader.byte() === SORT.func) reader.u32();
    this.functions.push(exported);
    this.exports.set(name, exported);
  }

  private readCoreInstance(reader: ByteReader): void {
    if (reader.byte() === 1) {
      const items = reader.vector(
        () => [reader.name(), at(at(this.coreItems, reader.byte()), reader.u32())] as const,
      );
      this.coreInstances.push(new Map(items));
      return;
    }
    const wasm = at(this.modules, reader.u32());
    const args = reader.vector(() => {
      const [name, , index] = [reader.name(), reader.byte(), reader.u32()];
      return [name, at(this.coreInstances, index)] as const;
    });
    const instantiation = { wasm, args: new Map(args) };
    this.coreInstances.push(instantiation);
    if (this.instantiations.push(instantiation) > MAX_INSTANTIATIONS) {
      throw new Unsupported(`it instantiates more than ${MAX_INSTANTIATIONS} core modules`);
    }
  }

  private readAlias(reader: ByteReader): void {
    const sort = reader.byte();
    const coreSort = sort === SORT.core ? reader.byte() : undefined;
    const [target, index] = [reader.byte(), reader.u32()];
    if (target > 1) throw new Unsupported("it refers to a component around it");
    const name = reader.name();
    if (coreSort !== undefined) {
      at(this.coreItems, coreSort).push(itemOf(at(this.coreInstances, index), name));
    } else if (sort === SORT.type) this.types.push(UNKNOWN);
    else this.functions.push(defined(at(this.interfaces, index).get(name)));
  }

  private readCanonical(reader: ByteReader): void {
    const kind = reader.byte();
    if (kind > 1) throw new Unsupported("it uses resources, streams or asynchronous calls");
    const coreFunctions = at(this.coreItems, CORE_FUNC);
    const [, index] = [reader.byte(), reader.u32()];
    const allocator = this.readOptions(reader);
    if (kind === 0) {
      this.functions.push({ core: at(coreFunctions, index), type: at(this.types, reader.u32()) });
      return;
    }
    const wit = at(this.functions, index);
    if ("core" in wit) throw new Unsupported("it calls its own exports as imports");
    coreFunctions.push({ wit, allocator });
  }

  /** Reads canonical options, and returns the allocator if they name one. */
  private readOptions(reader: ByteReader): CoreItem | undefined {
    let allocator: CoreItem | undefined;
    reader.vector(() => {
      const option = reader.byte();
      if (option === OPTION.utf16 || option === OPTION.latin1) {
        throw new Unsupported("its strings are not UTF-8", "Build it with the encoding utf8.");
      }
      if (option > OPTION.postReturn) throw new Unsupported("it uses asynchronous calls or GC");
      if (option === OPTION.realloc) allocator = at(at(this.coreItems, CORE_FUNC), reader.u32());
      else if (option !== OPTION.utf8) reader.u32();
    });
    return allocator;
  }
}

export function itemOf(instance: CoreInstance | undefined, name: string): CoreItem {
  return instance instanceof Map ? defined(instance.get(name)) : { from: defined(instance), name };
}

function at<Item>(space: readonly Item[], index: number): Item {
  return defined(space[index]);
}

function defined<Item>(item: Item | undefined): Item {
  if (item === undefined) {
    throw new MalformedModule("it refers to something that it does not define");
  }
  return item;
}
