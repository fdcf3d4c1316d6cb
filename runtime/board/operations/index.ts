import type { Machine } from "../machine.ts";
import * as apps from "./apps.ts";
import * as display from "./display.ts";
import * as files from "./files.ts";
import * as parts from "./parts.ts";
import * as survey from "./status.ts";
import * as trace from "./trace.ts";

/** What the firmware itself does to a board, past any app's gate. The shell is built on these. */
export const OPERATIONS = { ...apps, ...display, ...files, ...parts, ...survey, ...trace };

export type OperationName = keyof typeof OPERATIONS;

/** An operation as the shell calls it. Arguments and results are plain data. */
export type Remote<Name extends OperationName> = (typeof OPERATIONS)[Name] extends (
  machine: Machine,
  ...args: infer Args
) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;
