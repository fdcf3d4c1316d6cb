import type { Dialect } from "../capabilities/catalogue.ts";
import type { Manifest } from "./types.ts";

export const DOCUMENTED_FIELDS = [
  "name",
  "version",
  "capabilities",
  "memory_quota",
  "description",
  "author",
  "autostart",
  "priority",
];

/** Every key that either dialect gives a meaning, and the one that says which dialect a file is in. */
export const FIELD_NAMES = [
  ...DOCUMENTED_FIELDS,
  "network_policy",
  "abi",
  "min_akiraos_version",
  "commands",
  "dialect",
];

export const MAX_NAME_BYTES = 31;

export const DOCUMENTED_QUOTA = { least: 16_384, usual: 65_536, most: 131_072 } as const;

/** Returns the values of the fields that a manifest leaves out. */
export function defaultsFor(dialect: Dialect, name: string): Manifest {
  return {
    name: cutToBytes(name, MAX_NAME_BYTES),
    version: "0.0.0",
    capabilities: [],
    memory_quota: dialect === "documented" ? DOCUMENTED_QUOTA.usual : 0,
    autostart: false,
    priority: 5,
  };
}

function cutToBytes(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}
