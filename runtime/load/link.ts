import type { Firmware } from "../../capabilities/firmware.ts";
import type { Hardware } from "../../devices/hardware.ts";
import { type HostFunction, type Params, wasmTypeOf } from "../../host-bindings/define.ts";
import { findHostFunction } from "../../host-bindings/table.ts";
import { canonicalFormOf } from "../../host-bindings/wit/canonical.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import { type FunctionType, signatureOf } from "../../wasm/types.ts";
import { familiesLeftOut, leftOutWith } from "./board-imports.ts";

export interface Binding {
  readonly host: HostFunction;
  /** The parameters in the firmware generation whose signature the module uses. */
  readonly params: Params;
  /** What a component gets in place of a filled buffer. */
  readonly reply?: Reply;
}

export interface FunctionImport {
  readonly module: string;
  readonly name: string;
  readonly type: FunctionType;
  /** A component's module calls its imports by the canonical ABI. */
  readonly isCanonical?: boolean;
}

/** As on the device, an import that does not link traps only when it is called. */
export interface ResolvedImport extends FunctionImport {
  readonly binding?: Binding;
}

/** As `link`. Under a numbered release, a family that the board's build leaves out does not link. */
export function linkAll(
  imports: readonly FunctionImport[],
  firmware: Firmware,
  hardware: Hardware,
): ResolvedImport[] {
  const leftOut = firmware.version ? familiesLeftOut(hardware, firmware) : [];
  const trapping = leftOut.filter(({ isStubbed }) => !isStubbed);
  return imports.map((each) => {
    const { binding, ...unlinked } = link(each, firmware);
    return binding && !leftOutWith(binding.host, trapping) ? { ...unlinked, binding } : unlinked;
  });
}

export function link(imported: FunctionImport, firmware: Firmware): ResolvedImport {
  const { module, name, type } = imported;
  // WAMR tries a name again without its first underscore, which older Emscripten adds.
  const host = findHostFunction(module, name) ?? findHostFunction(module, name.replace(/^_/, ""));
  if (!host || !firmware.generations.includes(host.since)) return { module, name, type };
  if (imported.isCanonical) {
    const { params, reply } = canonicalFormOf(host);
    return { module, name, type, binding: { host, params, reply } };
  }
  const params = [host.params, host.olderParams].find(
    (each) => each && wasmTypeOf(host, each) === signatureOf(type),
  );
  return { module, name, type, binding: params && { host, params } };
}
