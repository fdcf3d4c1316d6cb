import { APPS } from "./apps/index.ts";
import { BUSES } from "./buses/index.ts";
import { CONSOLE } from "./console/index.ts";
import type { HostFunction } from "./define.ts";
import { LIBC } from "./libc/index.ts";
import { NET } from "./net/index.ts";
import { RADIOS } from "./radios/index.ts";
import { SYSTEM } from "./system/index.ts";

/** Every import. The linker, gate, trace, audit, headers and API reference all derive from this. */
export const HOST_FUNCTIONS: readonly HostFunction[] = [
  ...APPS,
  ...CONSOLE,
  ...NET,
  ...BUSES,
  ...RADIOS,
  ...SYSTEM,
  ...LIBC,
];

let byName: ReadonlyMap<string, HostFunction> | undefined;

export function findHostFunction(module: string, name: string): HostFunction | undefined {
  byName ??= new Map(HOST_FUNCTIONS.map((host) => [`${host.module} ${host.name}`, host]));
  return byName.get(`${module} ${name}`);
}
