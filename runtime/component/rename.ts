import type { HostFunction } from "../../host-bindings/define.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { type Export, exportedIndex, type Module } from "../../wasm/module.ts";
import { MalformedModule } from "../../wasm/reader.ts";

/**
 * Returns the module with these functions as its imports, in order, and only these functions
 * exported, each under its key. Exported globals stay, for the sake of `__stack_pointer`.
 */
export function renamed(
  core: Module,
  hosts: readonly HostFunction[],
  exports: Readonly<Record<string, string | undefined>>,
): Uint8Array {
  const imports = core.imports.map((each, index) => {
    const { module, name } = hosts[index] ?? each;
    return { ...each, module, name };
  });
  const functions = Object.entries(exports).flatMap(([name, own]): Export[] => {
    if (own === undefined) return [];
    const index = exportedIndex(core, "function", own);
    if (index !== undefined) return [{ name, kind: "function", index }];
    throw new MalformedModule("it uses a function that its module does not export");
  });
  const globals = core.exports.filter(
    ({ kind, name }) => kind === "global" && !Object.hasOwn(exports, name),
  );
  return encodeModule({ ...core, imports, exports: [...functions, ...globals] });
}
