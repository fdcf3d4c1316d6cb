import { exportedIndex, functionTypesOf, type Module } from "../../wasm/module.ts";
import { type FunctionType, signatureOf } from "../../wasm/types.ts";

/** A module's entry is the first of these that it exports. */
export const ENTRY_NAMES = ["main", "__main_argc_argv", "_main", "_start"];

/** `_initialize` calls the other, so only the first that is exported runs. */
const CONSTRUCTOR_NAMES = ["_initialize", "__wasm_call_ctors"];

export interface EntryPoint {
  readonly name: string;
  readonly index: number;
  readonly type: FunctionType;
}

export interface EntryPoints {
  readonly constructors?: EntryPoint;
  readonly main?: EntryPoint;
}

export function findEntryPoints(module: Module): EntryPoints {
  const types = functionTypesOf(module);
  const first = (names: readonly string[]): EntryPoint | undefined => {
    for (const name of names) {
      const index = exportedIndex(module, "function", name);
      if (index !== undefined) return { name, index, type: types[index] as FunctionType };
    }
    return undefined;
  };
  return { constructors: first(CONSTRUCTOR_NAMES), main: first(ENTRY_NAMES) };
}

/** The device passes nothing, or `argc` and `argv`, and takes nothing or an `int` back. */
export function isCallable({ type }: EntryPoint): boolean {
  return /^\((ii)?\)i?$/.test(signatureOf(type));
}
