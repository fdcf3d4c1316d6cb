import type { ModuleShape } from "../../manifest/module-shape.ts";

/** The first that a module exports is its entry. */
export const ENTRY_NAMES = ["main", "__main_argc_argv", "_main", "_start"];

/** `_initialize` calls the other, so only the first that is exported runs. */
const CONSTRUCTOR_NAMES = ["_initialize", "__wasm_call_ctors"];

export interface EntryPoint {
  readonly name: string;
  readonly index: number;
  readonly type: string;
}

export interface EntryPoints {
  readonly constructors?: EntryPoint;
  readonly main?: EntryPoint;
}

export function findEntryPoints({ exports, functionTypes }: ModuleShape): EntryPoints {
  const first = (names: readonly string[]): EntryPoint | undefined => {
    const [found] = names.flatMap((name) =>
      exports.filter((each) => each.kind === "function" && each.name === name),
    );
    return (
      found && { name: found.name, index: found.index, type: functionTypes[found.index] ?? "" }
    );
  };
  return { constructors: first(CONSTRUCTOR_NAMES), main: first(ENTRY_NAMES) };
}

/** The device passes nothing, or `argc` and `argv`, and takes nothing or an `int` back. */
export function isCallable({ type }: EntryPoint): boolean {
  return /^\((ii)?\)i?$/.test(type);
}
