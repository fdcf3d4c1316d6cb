/** Explains why an import links under no firmware, and what to change. */
import { wasmTypeOf } from "../../host-bindings/define.ts";
import { findHostFunction, HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { nearest } from "../../support/nearest.ts";
import type { Warning } from "../../support/warnings.ts";
import { parseSignature, signatureOf, spellType } from "../../wasm/types.ts";
import type { FunctionImport } from "./link.ts";

/**
 * Imports that a toolchain adds by itself, matched as `module.name(type)`. The author never wrote
 * them, so the remedy is a build flag rather than a spelling or a declaration.
 */
const TOOLCHAIN_IMPORTS: readonly (readonly [RegExp, string])[] = [
  [
    /^wasi(_snapshot_preview1|_unstable)\./,
    "It comes from a WASI library. Build with --target=wasm32 -nostdlib, as `akira build` does.",
  ],
  [
    /^env\.abort\(iiii\)$/,
    "It is AssemblyScript's abort. Compile with `--use abort=`, as `akira build` does.",
  ],
  [
    /^env\.(seed\(\)F|trace\(iiFFFFF\))$/,
    "AssemblyScript imports it for Math.random or trace. Call the SDK's functions instead.",
  ],
  [
    /^env\.__cxa_atexit\(/,
    "C++ calls it for a global's destructor. Compile with -fno-c++-static-destructors, as `akira build` does.",
  ],
  [
    /^env\.__cxa_guard_/,
    "C++ calls it for a static local. Compile with -fno-threadsafe-statics, as `akira build` does.",
  ],
  [
    /^env\.(_Z(nw|na|dl|da)|__cxa_pure_virtual\(|__multi3\()/,
    "It belongs to the compiler's runtime. Link the sources in the SDK's runtime folder, as `akira build` does.",
  ],
  [
    /^env\._?(emscripten_|_syscall_|invoke_[vijfd]+\()/,
    "It comes from Emscripten's runtime. Build with clang --target=wasm32 -nostdlib, as `akira build` does.",
  ],
];

export function whyUnlinked({ module, name, type }: FunctionImport): Warning {
  const host = findHostFunction(module, name);
  const signature = `${module}.${name}${signatureOf(type)}`;
  const buildRemedy = TOOLCHAIN_IMPORTS.find(([pattern]) => pattern.test(signature))?.[1];
  const said = (reason: string, remedy: string): Warning => ({
    code: "import-unlinked",
    message: `it imports ${module}.${name}, ${reason}, and will trap if it calls that`,
    remedy: buildRemedy ?? remedy,
  });
  if (module.startsWith("akira:host/")) {
    return said("which only a component can", "Wrap the module with `jco embed` and `jco new`.");
  }
  if (!host) {
    const meant = nearestImport(module, name);
    return said(
      "which AkiraOS does not have",
      meant ? `Did you mean ${meant}?` : "Define it in the app.",
    );
  }
  const declared = spellType(parseSignature(wasmTypeOf(host)));
  return said(`but as ${spellType(type)}`, `Declare it as ${declared}.`);
}

/**
 * Suggests an import by its name alone: with the module's name in front, any two imports would look
 * alike.
 */
function nearestImport(module: string, name: string): string | undefined {
  const meant = nearest(
    name,
    HOST_FUNCTIONS.map((each) => each.name),
  );
  const namesakes = HOST_FUNCTIONS.filter((each) => each.name === meant);
  const host = namesakes.find((each) => each.module === module) ?? namesakes[0];
  return host && `${host.module}.${host.name}`;
}
