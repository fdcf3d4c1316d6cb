import type { HostFunction } from "../define.ts";

export const LIBC: readonly HostFunction[] = [];
