/** Which host calls can fail through no fault of the app's arguments. */
import type { Errno } from "../devices/errno.ts";
import { AkiraError } from "../support/errors.ts";
import { suggest } from "../support/nearest.ts";
import type { HostFunction } from "./define.ts";
import { HOST_FUNCTIONS } from "./table.ts";

/** The errors that come of the board's state or its surroundings, the likeliest first. */
const CIRCUMSTANCES: readonly Errno[] = [
  "EIO",
  "ENOSPC",
  "ENOMEM",
  "ETIMEDOUT",
  "ENOTCONN",
  "EAGAIN",
  "ENOENT",
  "EMFILE",
];

const RETURN_NULL = ["mem_alloc", "malloc", "calloc", "realloc", "strdup", "_strdup"];
/** Their errors say only that the app holds no such thing, or is over akira's own log rate. */
const NEVER_FAIL = ["net_close", "msg_unsubscribe", "printf_native"];
/** The firmware passes on the error of a driver that never fails in simulation. */
const DRIVEN = ["storage_read", "fs_read", "adc_read", "adc_read_mv", "pwm_set"];

/** Returns how the call can fail: with NULL, or with an error of the kind. Undefined if it cannot. */
export function failureOf({ name, errors = {}, result }: HostFunction): Errno | "NULL" | undefined {
  if (RETURN_NULL.includes(name)) return "NULL";
  if (NEVER_FAIL.includes(name)) return undefined;
  if (DRIVEN.includes(name)) return "EIO";
  return result === "i32" ? CIRCUMSTANCES.find((errno) => errno in errors) : undefined;
}

/** True fails every call. A number fails only the call that is that many from now. False or 0 fails none. */
export type CallFault = boolean | number;

export const MAX_CALLS_BEFORE_FAULT = 1_000_000_000;

/** Throws unless a host function of this name can be made to fail. */
export function assertFallible(name: string): void {
  if (HOST_FUNCTIONS.some((host) => host.name === name && failureOf(host))) return;
  const fallible = HOST_FUNCTIONS.filter(failureOf).map((host) => host.name);
  if (!HOST_FUNCTIONS.some((host) => host.name === name))
    throw new AkiraError(`there is no host function '${name}'`, suggest(name, fallible));
  throw new AkiraError(
    `${name} cannot be made to fail`,
    "Only a call that can run out of something, or lose a link, can. For a sensor, use fault: { sensor: NAME }.",
  );
}
