import { type Firmware, LATEST } from "../../capabilities/firmware.ts";
import { START_EXPORT } from "../../wasm/guest/protocol.ts";
import { exportedIndex, functionTypesOf, type Module } from "../../wasm/module.ts";
import { type FunctionType, signatureOf } from "../../wasm/types.ts";
import { ownAllocatorOf } from "../../wasm/wamr/own-allocator.ts";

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
  /** Emscripten's old name for the code that sets a module up. */
  readonly postInstantiate?: EntryPoint;
  readonly constructors?: EntryPoint;
  readonly main?: EntryPoint;
}

/** An export among `ignored` is passed over. */
export function findEntryPoints(module: Module, ignored: readonly string[] = []): EntryPoints {
  const types = functionTypesOf(module);
  const first = (names: readonly string[]): EntryPoint | undefined => {
    for (const name of names.filter((each) => !ignored.includes(each))) {
      const index = exportedIndex(module, "function", name);
      if (index !== undefined) return { name, index, type: types[index] as FunctionType };
    }
    return undefined;
  };
  const hook = first(["__post_instantiate"]);
  return {
    postInstantiate: hook && signatureOf(hook.type) === "()" ? hook : undefined,
    constructors: first(CONSTRUCTOR_NAMES),
    main: first(ENTRY_NAMES),
  };
}

/** A lowered component exports the allocator that its imports were given under this name. */
export const REPLY_ALLOCATOR = "cabi_realloc";

/**
 * Every export that akira or a device can call. A run calls no other, so the audit can take these, with the start
 * function, as the roots of the call graph.
 */
export function callableExports(module: Module): string[] {
  const onAnyFirmware = [[], LATEST.engine.ignoredExports].flatMap((ignored) =>
    Object.values(findEntryPoints(module, ignored)).flatMap((entry) => entry?.name ?? []),
  );
  return [...onAnyFirmware, ...Object.values(ownAllocatorOf(module) ?? {}), REPLY_ALLOCATOR];
}

export interface Entry {
  readonly name: string;
  /** Whether a device calls it while it instantiates the module. */
  readonly isStartUp: boolean;
  readonly takesArguments: boolean;
}

export interface EntryPlan {
  /** The exports to call, in order: the start function, constructors, then the entry. */
  readonly entries: readonly Entry[];
  /** These, and the allocators. */
  readonly callable: readonly string[];
  /** Whether there is an entry or a start function. */
  readonly hasEntry: boolean;
  /** Exports that the app relies on, and that the profile's engine never calls. */
  readonly ignored: readonly string[];
}

export function planEntries(module: Module, { engine, defects }: Firmware): EntryPlan {
  const [all, onDevice] = [findEntryPoints(module), findEntryPoints(module, engine.ignoredExports)];
  const { postInstantiate, constructors, main } = defects.includes("entry-ignored")
    ? onDevice
    : all;
  const startUp = [
    module.start === undefined ? undefined : START_EXPORT,
    postInstantiate?.name,
    constructors?.name,
  ];
  const entries = startUp
    .filter((name) => name !== undefined)
    .map((name) => ({
      name,
      isStartUp: onDevice.constructors !== undefined || name !== constructors?.name,
      takesArguments: false,
    }));
  if (main)
    entries.push({
      name: main.name,
      isStartUp: false,
      takesArguments: main.type.params.length > 0,
    });
  return {
    entries,
    callable: [START_EXPORT, ...callableExports(module)],
    hasEntry: (main ?? module.start) !== undefined,
    ignored: (["constructors", "main"] as const).flatMap((role) =>
      onDevice[role] ? [] : (all[role]?.name ?? []),
    ),
  };
}

/** The device passes nothing, or `argc` and `argv`, and takes nothing or an `int` back. */
export function isCallable({ type }: EntryPoint): boolean {
  return /^\((ii)?\)i?$/.test(signatureOf(type));
}
