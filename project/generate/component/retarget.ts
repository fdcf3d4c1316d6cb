/**
 * Turns a module that imports the firmware's functions into one that imports the WIT's. It works on
 * the finished module, so it is the same for every language.
 */

import { LATEST } from "../../../capabilities/firmware.ts";
import { canonicalFormOf } from "../../../host-bindings/wit/canonical.ts";
import { interfaceId, WIT_ENTRY, WIT_FUNCTIONS } from "../../../host-bindings/wit/package.ts";
import { refusalOf } from "../../../runtime/fitness/at-load.ts";
import { faultOf } from "../../../runtime/load/admit.ts";
import { type EntryPoint, findEntryPoints, REPLY_ALLOCATOR } from "../../../runtime/load/entry.ts";
import { type FunctionImport, link } from "../../../runtime/load/link.ts";
import { AkiraError } from "../../../support/errors.ts";
import { listed } from "../../../support/text.ts";
import { ModuleBuilder } from "../../../wasm/builder.ts";
import type { CodeWriter } from "../../../wasm/code-writer.ts";
import { decodeModule } from "../../../wasm/decode.ts";
import { encodeModule } from "../../../wasm/encode.ts";
import { implementImports } from "../../../wasm/implement-imports.ts";
import { importsOf, type Module, memoriesOf } from "../../../wasm/module.ts";
import { OP } from "../../../wasm/opcodes.ts";
import { compileWat } from "../../../wasm/wat/compile.ts";
import { STACK_POINTER } from "../preload.ts";
import { adapter, watTypeOf } from "./adapters.ts";
import { HELPERS, LIBC } from "./library.ts";

export async function retarget(wasm: Uint8Array, app: string): Promise<Uint8Array> {
  const original = decodeModule(wasm);
  const fault = faultOf(original);
  if (fault) throw refusalOf(app, fault);
  const imports = importsOf(original, "function");
  checkCovered(imports, app);
  const library = decodeModule((await compileWat(Buffer.from(libraryFor(imports)), app)).wasm);
  const [memory = { initial: 0 }] = memoriesOf(original);
  const merged = implementImports({ ...original, memories: [memory] }, library);
  return encodeModule(withComponentExports(merged));
}

/** Returns a module whose first functions stand for the imports, in order, and call the WIT's. */
function libraryFor(imports: readonly FunctionImport[]): string {
  const declarations = new Set<string>();
  const definitions = imports.map(({ module, name }, index) => {
    const id = `$${name}.${index}`;
    const wit = WIT_FUNCTIONS.find(({ host }) => host.module === module && host.name === name);
    if (!wit) return `(func ${id} ${LIBC.get(name)})`;
    const target = `$akira.${wit.interface}.${wit.name}`;
    const type = watTypeOf(canonicalFormOf(wit.host).type);
    declarations.add(
      `(import "${interfaceId(wit.interface)}" "${wit.name}" (func ${target} ${type}))`,
    );
    return adapter(wit, id, target);
  });
  return `(module ${[...declarations, ...definitions].join("\n")} ${HELPERS}
    (memory 0) (export "${REPLY_ALLOCATOR}" (func $akira.realloc)))`;
}

/** The start function moves to `_initialize`: no import that takes a string works before that. */
function withComponentExports(module: Module): Module {
  const { constructors, main } = findEntryPoints(module);
  const exports = module.exports.filter(({ name }) =>
    [REPLY_ALLOCATOR, STACK_POINTER].includes(name),
  );
  const builder = new ModuleBuilder({ ...module, exports, start: undefined });
  const call = (code: CodeWriter, entry?: EntryPoint): CodeWriter => {
    for (const type of entry?.type.params ?? []) code.zero(type);
    return entry ? code.call(entry.index) : code;
  };
  builder.exportFunction("_initialize", { params: [], results: [] }, (code) => {
    if (module.start !== undefined) code.call(module.start);
    call(code, constructors).op(OP.return);
  });
  builder.exportFunction(WIT_ENTRY, { params: [], results: ["i32"] }, (code) => {
    call(code.i32(0), main).op(OP.return);
  });
  builder.addExport("memory", "memory", 0);
  return builder.build();
}

function checkCovered(imports: readonly FunctionImport[], app: string): void {
  const outside = imports.filter((each) => {
    const { host, params } = link(each, LATEST).binding ?? {};
    if (!host || params !== host.params) return true;
    return !(host.family === "libc"
      ? LIBC.has(host.name)
      : WIT_FUNCTIONS.some((wit) => wit.host === host));
  });
  if (outside.length === 0) return;
  const names = outside.map(({ module, name }) => (module === "env" ? name : `${module}.${name}`));
  throw new AkiraError(
    `${app} cannot be a component: it calls ${listed([...new Set(names)])}, which the WIT package does not cover`,
    "Do without, define a C library function in the app itself, or build without --component.",
  );
}
