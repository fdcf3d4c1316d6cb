/** The message of a Rust panic or an AssemblyScript abort, for the trap that follows it. */
import type { GuestMemory } from "../../host-bindings/memory.ts";
import { viewOf } from "../../support/bytes.ts";
import { signatureOf } from "../../wasm/types.ts";
import type { FunctionImport } from "../load/link.ts";
import type { Caller } from "./caller.ts";

/** How the handlers in `sdk/` begin the line that they log before they trap. */
const ABORT_LINE = /^(panicked|aborted) at /;

const MAX_CHARACTERS = 200;

/** Returns that line, if logging it was the app's last host call. */
export function loggedAbortOf(app: Caller): string | undefined {
  let line: unknown;
  app.history.since(0, ({ caller, resolved, values, isDecoded }) => {
    if (caller === app) line = isDecoded && resolved?.name === "printf_native" && values[0];
  });
  return typeof line === "string" && ABORT_LINE.test(line) ? line : undefined;
}

/** Describes a call of the `abort` that AssemblyScript imports by default, and no device has. */
export function describeAbortCall(
  { module, name, type }: FunctionImport,
  [message, file, line, column]: readonly unknown[],
  memory: GuestMemory,
): string | undefined {
  if (`${module}.${name}${signatureOf(type)}` !== "env.abort(iiii)") return undefined;
  const [text, path] = [message, file].map((address) => stringAt(memory, Number(address)));
  return `aborted at ${path || "?"}:${line}:${column}${text ? `: ${text}` : ""}`;
}

/** An AssemblyScript string is UTF-16, and its length in bytes lies just before it. */
function stringAt(memory: GuestMemory, address: number): string {
  const header = address >= 4 ? memory.trySpan(address - 4, 4) : undefined;
  const count = header ? Math.min(viewOf(header).getUint32(0, true) >>> 1, MAX_CHARACTERS) : 0;
  const bytes = memory.trySpan(address, 2 * count);
  if (!bytes) return "";
  const units = Array.from({ length: count }, (_, at) => viewOf(bytes).getUint16(2 * at, true));
  return String.fromCharCode(...units);
}
