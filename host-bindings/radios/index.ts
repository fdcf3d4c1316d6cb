import type { HostFunction } from "../define.ts";

export const RADIOS: readonly HostFunction[] = [];
