/** The table of host functions as the WIT package `akira:host`. */
import type { HostFunction } from "../define.ts";
import type { Param } from "../params.ts";
import { HOST_FUNCTIONS } from "../table.ts";
import { REPLIES, type RecordReply, type Reply } from "./replies.ts";

export const WIT_PACKAGE = "akira:host";
export const WIT_VERSION = "0.1.0";
export const WIT_WORLD = "app";
/** The one function that the world exports. */
export const WIT_ENTRY = "run";

/** The families that the package covers, and the interface of each. */
const INTERFACES: Readonly<Record<string, string>> = {
  log: "log",
  time: "time",
  display: "display",
  input: "input",
  gpio: "gpio",
  sensor: "sensors",
  rf: "radio",
  fs: "files",
  storage: "storage",
  settings: "settings",
  timer: "timer",
  rtc: "rtc",
  ipc: "ipc",
  uart: "uart",
  i2c: "i2c",
  pwm: "pwm",
  adc: "adc",
  hid: "hid",
  wdt: "watchdog",
};

/** WIT names for the functions where dropping the family's prefix does not give the name. */
const NAMES: Readonly<Record<string, string>> = { printf_native: "print", delay: "delay" };

const NUMBERS: Readonly<Record<string, string>> = {
  int32_t: "s32",
  uint32_t: "u32",
  int64_t: "s64",
};
const RESULTS = { i32: "s32", i64: "s64", void: undefined } as const;

export interface WitFunction {
  readonly host: HostFunction;
  readonly interface: string;
  readonly name: string;
  readonly params: readonly (readonly [name: string, type: string])[];
  readonly reply?: Reply;
}

/** Module `akira` is left out: no firmware has it, and `env` does all that it does. */
export const WIT_FUNCTIONS: readonly WitFunction[] = HOST_FUNCTIONS.flatMap((host) => {
  const within = INTERFACES[host.family];
  if (within === undefined || host.module === "akira") return [];
  const name = NAMES[host.name] ?? kebab(host.name.replace(/^(?!get|sleep)[^_]+_/, ""));
  return { host, interface: within, name, params: paramsOf(host), reply: REPLIES[host.name] };
});

/** Returns an id such as `akira:host/gpio@0.1.0`. */
export function interfaceId(name: string): string {
  return `${WIT_PACKAGE}/${name}@${WIT_VERSION}`;
}

export function resultOf(
  { host, reply }: WitFunction,
  spellRecord: (record: RecordReply) => string,
): string | undefined {
  if (!reply) return RESULTS[host.result];
  if (reply.kind !== "record") {
    return `result<${reply.kind === "text" ? "string" : "list<u8>"}, s32>`;
  }
  return `result<${reply.optional ? `option<${spellRecord(reply)}>` : spellRecord(reply)}, s32>`;
}

function paramsOf(host: HostFunction): [string, string][] {
  const all = Object.entries(host.params);
  const isSized = REPLIES[host.name]?.kind !== "record";
  return all.flatMap(([name, param], index): [string, string][] => {
    // An address and the length after it are one list.
    if (all[index - 1]?.[1].kind === "address") return [];
    if (param.kind === "out" && host.name in REPLIES) return isSized ? [["max-len", "u32"]] : [];
    const type = typeOf(param, all[index + 1]?.[0]);
    if (type === undefined) throw new Error(`${host.name}: ${name} has no type in WIT`);
    return [[kebab(name), type]];
  });
}

function typeOf({ kind, cType, lengthName }: Param, next?: string): string | undefined {
  if (kind === "number") return NUMBERS[cType];
  if (kind === "string") return "string";
  const isList = kind === "in" ? lengthName !== undefined : kind === "address" && next === "len";
  return isList ? "list<u8>" : undefined;
}

function kebab(name: string): string {
  return name.replaceAll("_", "-");
}
