/** Which host calls can fail through no fault of the app's arguments. */
import type { Errno } from "../devices/errno.ts";
import type { HostFunction } from "./define.ts";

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

/** Returns how the call can fail: with NULL, or with an error of the kind. Undefined if it cannot. */
export function failureOf({ name, errors = {}, result }: HostFunction): Errno | "NULL" | undefined {
  if (RETURN_NULL.includes(name)) return "NULL";
  return result === "i32" ? CIRCUMSTANCES.find((errno) => errno in errors) : undefined;
}
