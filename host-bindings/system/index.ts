import type { HostFunction } from "../define.ts";

export const SYSTEM: readonly HostFunction[] = [];
