/**
 * An import that takes strings needs the main module's memory, which does not exist until that module
 * has its imports. So `wit-component` gives it a shim that calls through a table, and a fixup module
 * fills the table afterwards. The host needs neither, and only sees through them.
 */
import { decodeModule } from "../../wasm/decode.ts";
import type { Module } from "../../wasm/module.ts";
import { type CoreItem, type Instantiation, itemOf } from "./graph.ts";
import { Unsupported } from "./unsupported.ts";

export interface Glue {
  /** Returns the item that a shim's function ends up calling. Any other item is returned as it is. */
  resolve(item: CoreItem): CoreItem;
  /** The main module's export that is called once it is instantiated. */
  readonly initializer?: string;
}

const SHIM_TABLE = "$imports";

export function readGlue(others: readonly Instantiation[], main: Instantiation): Glue {
  const targets = new Map<Instantiation, Map<string, CoreItem>>();
  let initializer: string | undefined;
  for (const { wasm, args } of others) {
    const core = decodeModule(wasm);
    if (isShim(core)) continue;
    if (hasLogic(core)) {
      throw new Unsupported(
        "it links several core modules, such as an adapter or a shared library",
      );
    }
    const items = (kind: string): [string, CoreItem][] =>
      core.imports
        .filter((each) => each.kind === kind)
        .map(({ module, name }) => [name, itemOf(args.get(module), name)]);
    const functions = items("function");
    for (const [, table] of items("table")) {
      if ("from" in table) targets.set(table.from, new Map(functions));
    }
    const [, started] = functions[core.start ?? -1] ?? [];
    if (started && "from" in started && started.from === main) initializer = started.name;
  }
  return {
    initializer,
    resolve: (item) => ("from" in item && targets.get(item.from)?.get(item.name)) || item,
  };
}

function isShim({ imports, exports, memories }: Module): boolean {
  return imports.length + memories.length === 0 && exports.some(({ name }) => name === SHIM_TABLE);
}

function hasLogic({ functions, memories, data }: Module): boolean {
  return functions.length + memories.length + data.length > 0;
}
