import type { HostFunction } from "../define.ts";
import { IPC } from "./ipc.ts";
import { LIFECYCLE } from "./lifecycle.ts";
import { LOG } from "./log.ts";
import { TIME } from "./time.ts";

export const APPS: readonly HostFunction[] = [...LOG, ...TIME, ...IPC, ...LIFECYCLE];
