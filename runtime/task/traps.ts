import { Exit, Trap } from "../../host-bindings/memory.ts";
import { RED_ZONE_BYTES } from "../../wasm/c-layout.ts";
import { type GuestInstance, GuestTrap, STACK_EXHAUSTED } from "../../wasm/guest/instance.ts";
import { DetailedTrap } from "../detailed-trap.ts";
import type { AppExit, TrapReport } from "../events.ts";
import { loggedAbortOf } from "../gate/aborts.ts";
import type { Caller } from "../gate/caller.ts";
import type { Program } from "../load/program.ts";
import { authorsFrameIn, withLineHint } from "../load/source-path.ts";

export type TaskExit = Omit<AppExit, "held">;

const CALLS_SHOWN = 8;
const C_STACK_OVERFLOW = "stack overflow";

/** For each kind of trap: V8's and Firefox's messages, the device's, and the usual remedy. */
const CAUSES: readonly (readonly [pattern: RegExp, cause: string | undefined, remedy: string])[] = [
  [
    /^(divide|remainder|integer divide) by zero/,
    "integer divide by zero",
    "Check the divisor first.",
  ],
  [
    /^divide result unrep|^integer overflow/,
    "integer overflow",
    "INT32_MIN / -1 has no result. Check for it first.",
  ],
  [
    /^float unrep|^invalid conversion/,
    "invalid conversion to integer",
    "Check the value's range before the cast.",
  ],
  [
    /^unreachable/,
    "unreachable",
    "The app reached abort(), a failed assertion or undefined behaviour.",
  ],
  [
    /^(memory access|index) out of bounds/,
    "out of bounds memory access",
    "Look for a wild pointer or a bad index, or for a stack too small for the app's local variables.",
  ],
  [
    /^null function|^table index (is )?out of|^indirect call|^function signature/,
    "indirect call to a null or mistyped function",
    "Look for a function pointer that was never set, or was cast to another type.",
  ],
  [new RegExp(`^${STACK_EXHAUSTED}`), undefined, "Look for recursion that never ends."],
  [
    new RegExp(`^${C_STACK_OVERFLOW}`),
    C_STACK_OVERFLOW,
    'Raise creation.stack in akira.json, as in "creation": { "stack": 16384 }, or look for runaway recursion.',
  ],
  [/^failed to call unlinked/, undefined, "The warning at load says why it did not link."],
];

/** Returns the exit for an error that ends an app. Rethrows an error that is the host's fault. */
export function exitFor(
  error: unknown,
  app: Caller,
  program: Program,
  guest?: GuestInstance,
  /** Why a pass has made the guest trap. */
  reason?: Trap,
): TaskExit {
  if (error instanceof Exit) return { ending: "returned", value: error.status };
  // Instantiation throws the last of these kinds, for a segment that does not fit.
  const isTrap =
    error instanceof GuestTrap ||
    error instanceof Trap ||
    error instanceof WebAssembly.RuntimeError;
  if (!isTrap) throw error;
  const offsets = error instanceof GuestTrap ? error.offsets : (guest?.stack() ?? []);
  const told = reason ?? error;
  const abort = /^unreachable/.test(told.message) ? loggedAbortOf(app) : undefined;
  const stack = program.stackAt(offsets);
  const explained = abort ? { cause: abort } : explainTrap(told.message, guest?.exports);
  const remedy = (told instanceof Trap && told.remedy) || explained.remedy;
  const trap = {
    cause: explained.cause,
    remedy: abort ? remedy : withLineHint(remedy, program.app, authorsFrameIn(stack)),
    micros: app.context.clock.micros,
    stack,
    lastCalls: app.history.latest(CALLS_SHOWN, app),
  };
  return { ending: "trapped", trap: told instanceof DetailedTrap ? told.complete(trap) : trap };
}

/**
 * Describes a trap in the device's words. An exported stack pointer tells a stack overflow from a
 * stray access.
 */
function explainTrap(
  message: string,
  exports: WebAssembly.Exports = {},
): Pick<TrapReport, "cause" | "remedy"> {
  const pointer = exports.__stack_pointer;
  const isStackFull = pointer instanceof WebAssembly.Global && pointer.value < RED_ZONE_BYTES;
  const told = isStackFull && /out of bounds/.test(message) ? C_STACK_OVERFLOW : message;
  const [, cause = message, remedy] = CAUSES.find(([pattern]) => pattern.test(told)) ?? [];
  return { cause, remedy };
}
