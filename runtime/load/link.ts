import type { Firmware } from "../../capabilities/firmware.ts";
import { type HostFunction, type Params, wasmTypeOf } from "../../host-bindings/define.ts";
import { findHostFunction, HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { canonicalFormOf } from "../../host-bindings/wit/canonical.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import type { ModuleImport } from "../../manifest/module-shape.ts";
import { nearest } from "../../support/nearest.ts";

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

export function whyUnlinked({ module, name, type }: Link, firmware: Firmware): LoadWarning {
  const host = findHostFunction(module, name);
  const said = (reason: string, remedy: string): LoadWarning => ({
    message: `it imports ${module}.${name}, ${reason}, and will trap if it calls that`,
    remedy,
  });
  if (module.startsWith("akira:host/")) {
    return said("which only a component can", "Wrap the module with `jco embed` and `jco new`.");
  }
  if (!host) {
    const meant = nearest(
      `${module}.${name}`,
      HOST_FUNCTIONS.map((each) => `${each.module}.${each.name}`),
    );
    const elsewhere = HOST_FUNCTIONS.find((each) => each.name === name);
    const guess = elsewhere ? `${elsewhere.module}.${name}` : meant;
    return said(
      "which AkiraOS does not have",
      guess ? `Did you mean ${guess}?` : "Define it in the app.",
    );
  }
  if (!firmware.generations.includes(host.since)) {
    return said(
      `which firmware ${firmware.name} lacks`,
      "Do without it, or aim at a newer firmware.",
    );
  }
  return said(`but as ${spelled(type)}`, `Declare it as ${spelled(wasmTypeOf(host))}.`);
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
