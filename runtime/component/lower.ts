/**
 * Reduces a component to the one core module that does its work. That module's imports are renamed
 * to those in the table of host functions, so the gate, the trace and the audit treat it like any
 * other.
 */

import { canonicalFormOf } from "../../host-bindings/wit/canonical.ts";
import { WIT_ENTRY } from "../../host-bindings/wit/package.ts";
import { inspectModule } from "../../manifest/module-file.ts";
import { AkiraError } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { exportedIndex, functionTypesOf, type Module } from "../../wasm/module.ts";
import { MalformedModule } from "../../wasm/reader.ts";
import { signatureOf } from "../../wasm/types.ts";
import { REPLY_ALLOCATOR } from "../load/entry.ts";
import { readGlue } from "./glue.ts";
import { ComponentGraph, type CoreExport, type CoreItem, itemOf, type Lowered } from "./graph.ts";
import { REBIND } from "./imports.ts";
import { renamed } from "./rename.ts";
import { Unsupported } from "./unsupported.ts";

const ENTRY_TYPES: readonly unknown[] = ["func() -> s32", "func()"];
const ALLOCATOR_TYPE = "(iiii)i";
const COMPONENT_VERSION = 0x0d;

export function lower(component: Uint8Array, file: string): Uint8Array {
  try {
    return mainModuleOf(component, file);
  } catch (error) {
    if (error instanceof Unsupported) {
      throw new AkiraError(`${file} cannot be loaded: ${printable(error.message)}`, error.remedy);
    }
    if (!(error instanceof MalformedModule)) throw error;
    const message = `${file} is truncated or damaged: ${error.message}`;
    throw new AkiraError(message, "Build or copy it again.");
  }
}

function mainModuleOf(component: Uint8Array, file: string): Uint8Array {
  if (component[4] !== COMPONENT_VERSION) {
    throw new Unsupported(`it is in version ${component[4]} of the component format, not 13`);
  }
  const graph = new ComponentGraph(component);
  const entry = entryOf(graph);
  const main = entry.from;
  inspectModule(main.wasm, file);
  const core = decodeModule(main.wasm);
  const others = graph.instantiations.filter((each) => each !== main);
  const glue = readGlue(others, main);
  const imports = core.imports.map((each): Lowered => {
    const { module, name } = each;
    const item = glue.resolve(itemOf(main.args.get(module), name));
    if (!("wit" in item)) throw new Unsupported(`${module}.${name} is not joined to the host`);
    const type = each.kind === "function" && signatureOf(each.type);
    if (type === canonicalFormOf(item.wit.host).type) return item;
    throw new MalformedModule(`its module imports ${item.wit.name} with the wrong type`);
  });

  const exports = { main: entry.name, _initialize: glue.initializer };
  const allocator = allocatorOf(imports, entry, core);
  const hosts = imports.map(({ wit }) => wit.host);
  return renamed(core, hosts, { ...exports, [REPLY_ALLOCATOR]: allocator });
}

function entryOf({ exports }: ComponentGraph): CoreExport {
  const entry = exports.get(WIT_ENTRY);
  if (entry && "core" in entry && "from" in entry.core && ENTRY_TYPES.includes(entry.type)) {
    return entry.core;
  }
  throw new Unsupported(`it does not export ${WIT_ENTRY}: func() -> s32`, REBIND);
}

function allocatorOf(
  imports: readonly Lowered[],
  { from: main }: CoreExport,
  core: Module,
): string | undefined {
  const nameOf = (item?: CoreItem): string | undefined =>
    item && "from" in item && item.from === main ? item.name : undefined;
  const allocating = imports.filter(({ wit }) => wit.reply && wit.reply.kind !== "record");
  const [name, ...more] = new Set(allocating.map(({ allocator }) => nameOf(allocator)));
  const type = functionTypesOf(core)[exportedIndex(core, "function", name ?? "") ?? -1];
  const isUsable = more.length === 0 && type && signatureOf(type) === ALLOCATOR_TYPE;
  if (isUsable || allocating.length === 0) return name;
  throw new Unsupported(
    "it takes lists or strings from the host, but not through one allocator of its own",
    `Export ${REPLY_ALLOCATOR} from its core module.`,
  );
}
