import type { Firmware } from "../../capabilities/firmware.ts";
import { type HostFunction, type Params, wasmTypeOf } from "../../host-bindings/define.ts";
import { findHostFunction } from "../../host-bindings/table.ts";
import { canonicalFormOf } from "../../host-bindings/wit/canonical.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import type { ModuleImport } from "../../manifest/module-shape.ts";

export interface Binding {
  readonly host: HostFunction;
  /** Those of the generation whose signature the module uses. */
  readonly params: Params;
  /** What a component gets in place of a filled buffer. */
  readonly reply?: Reply;
}

/** One imported function. As on the device, one that does not link traps only when it is called. */
export interface Link {
  readonly module: string;
  readonly name: string;
  readonly type: string;
  readonly binding?: Binding;
}

export interface LoadWarning {
  readonly message: string;
  readonly remedy?: string;
}

export function link(imported: ModuleImport, firmware: Firmware): Link {
  const { module, name, type = "" } = imported;
  const host = findHostFunction(module, name);
  if (!host || !firmware.generations.includes(host.since)) return { module, name, type };
  if (imported.isCanonical) {
    const { params, reply } = canonicalFormOf(host);
    return { module, name, type, binding: { host, params, reply } };
  }
  const params = [host.params, host.olderParams].find(
    (each) => each && wasmTypeOf(host, each) === type,
  );
  return { module, name, type, binding: params && { host, params } };
}

const TYPE_NAMES: Record<string, string> = { i: "i32", I: "i64", f: "f32", F: "f64" };

/** `(i32, i32) -> i32` for `(ii)i`. */
export function spelled(type: string): string {
  const [params, results] = type
    .slice(1)
    .split(")")
    .map((letters) => [...letters].map((letter) => TYPE_NAMES[letter] ?? "ref").join(", "));
  return `(${params})${results ? ` -> ${results}` : ""}`;
}
