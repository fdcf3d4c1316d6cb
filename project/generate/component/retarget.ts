/**
 * Turns a module that imports the firmware's functions into one that imports the WIT's. It works on
 * the finished module, through its text form, so it is the same for every language.
 */
import { LATEST } from "../../../capabilities/firmware.ts";
import { canonicalFormOf } from "../../../host-bindings/wit/canonical.ts";
import { interfaceId, WIT_ENTRY, WIT_FUNCTIONS } from "../../../host-bindings/wit/package.ts";
import { type ModuleImport, readModuleShape } from "../../../manifest/module-shape.ts";
import { ALLOCATOR } from "../../../runtime/guest/replies.ts";
import { arityOf } from "../../../runtime/guest/run-guest.ts";
import { admit, memoriesOf } from "../../../runtime/load/admit.ts";
import { type EntryPoint, findEntryPoints } from "../../../runtime/load/entry.ts";
import { link } from "../../../runtime/load/link.ts";
import { AkiraError } from "../../../support/errors.ts";
import { listed } from "../../../support/text.ts";
import { STACK_POINTER } from "../preload.ts";
import { adapter, watTypeOf } from "./adapters.ts";
import { HELPERS, LIBC } from "./library.ts";

/** As wabt writes them, one to a line. */
const FUNCTION_IMPORT = /^ {2}\(import "[^"]*" "[^"]*" \(func (\S+) \(type \S+?\)\)\)/gm;
const MEMORY_IMPORT = /^ {2}\(import "[^"]*" "[^"]*" (\(memory [^)]*\))\)/m;
const EXPORT = /^ {2}\(export "(.*)" \(\w+ ([^\s)]+)\)\)/gm;
const START = /^ {2}\(start ([^\s)]+)\)/m;

export async function retarget(wasm: Uint8Array, app: string): Promise<Uint8Array> {
  const shape = readModuleShape(wasm);
  admit(app, shape);
  const imports = shape.imports.filter(({ kind }) => kind === "function");
  checkCovered(imports, app);

  const wabt = await (await import("wabt")).default();
  const original = wabt.readWasm(new Uint8Array(wasm), { readDebugNames: true });
  original.generateNames();
  original.applyNames();
  const text = original.toText({});
  const ids = [...text.matchAll(FUNCTION_IMPORT)].map(([, id = ""]) => id);
  const exported = new Map([...text.matchAll(EXPORT)].map(([, name, id]) => [name, id]));

  const { constructors, main } = findEntryPoints(shape);
  const callOf = (entry?: EntryPoint): string =>
    entry
      ? `(call ${exported.get(entry.name)} ${"(i32.const 0)".repeat(arityOf(entry.type))})`
      : "";
  // No import that takes a string works until the module has been instantiated.
  const start = START.exec(text)?.[1];
  const stack = exported.get(STACK_POINTER);
  const { declarations, definitions } = replacementsFor(imports, ids);
  const kept = [FUNCTION_IMPORT, EXPORT, START]
    .reduce((rest, pattern) => rest.replace(pattern, ""), text)
    .replace(MEMORY_IMPORT, "$1")
    .replace(/^\(module[^\n)]*|\)\s*$/g, "");
  const retargeted = wabt.parseWat(
    app,
    `(module ${declarations.join("\n")} ${kept}
      ${definitions.join("\n")} ${HELPERS}
      ${memoriesOf(shape).length === 0 ? "(memory 0)" : ""}
      (func $akira.initialize ${start ? `(call ${start})` : ""} ${callOf(constructors)} return)
      (func $akira.run (result i32) (i32.const 0) ${callOf(main)} return)
      (export "memory" (memory 0))
      (export "_initialize" (func $akira.initialize))
      (export "${WIT_ENTRY}" (func $akira.run))
      (export "${ALLOCATOR}" (func $akira.realloc))
      ${stack ? `(export "${STACK_POINTER}" (global ${stack}))` : ""})`,
  );
  const { buffer } = retargeted.toBinary({ write_debug_names: shape.functionNames().size > 0 });
  for (const module of [original, retargeted]) module.destroy();
  return buffer;
}

/** Each import's id goes to a function of the same type, so no call has to change. */
function replacementsFor(
  imports: readonly ModuleImport[],
  ids: readonly string[],
): { declarations: string[]; definitions: string[] } {
  const declarations = new Set<string>();
  const definitions = imports.map(({ module, name }, index) => {
    const wit = WIT_FUNCTIONS.find(({ host }) => host.module === module && host.name === name);
    if (!wit) return `(func ${ids[index]} ${LIBC.get(name)})`;
    const target = `$akira.${wit.interface}.${wit.name}`;
    const type = watTypeOf(canonicalFormOf(wit.host).type);
    declarations.add(
      `(import "${interfaceId(wit.interface)}" "${wit.name}" (func ${target} ${type}))`,
    );
    return adapter(wit, ids[index] ?? "", target);
  });
  return { declarations: [...declarations], definitions };
}

function checkCovered(imports: readonly ModuleImport[], app: string): void {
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
