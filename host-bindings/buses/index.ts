import type { HostFunction } from "../define.ts";

export const BUSES: readonly HostFunction[] = [];
