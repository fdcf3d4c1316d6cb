import type { HostFunction } from "../define.ts";

export const CONSOLE: readonly HostFunction[] = [];
