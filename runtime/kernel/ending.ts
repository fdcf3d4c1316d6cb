import { Exit, Trap } from "../../host-bindings/memory.ts";
import type { AppEnd } from "../events.ts";
import type { Outcome } from "../guest/run-guest.ts";
import type { RunningApp } from "./running-app.ts";

export type Conclusion = Omit<AppEnd, "held">;

const CALLS_SHOWN = 8;
const V8_STACK_OVERFLOW = "Maximum call stack size exceeded";
const C_STACK_OVERFLOW = "stack overflow";

/** A stack that is placed first ends at address 0, and a leaf function may use this much unannounced. */
const RED_ZONE_BYTES = 128;

/** V8's words for a trap, then the device's, then what usually lies behind it. */
const CAUSES: readonly (readonly [pattern: RegExp, cause: string | undefined, remedy: string])[] = [
  [/^(divide|remainder) by zero/, "integer divide by zero", "Check the divisor first."],
  [/^divide result unrep/, "integer overflow", "INT32_MIN / -1 has no result. Check for it first."],
  [/^float unrep/, "invalid conversion to integer", "Check the value's range before the cast."],
  [
    /^unreachable/,
    "unreachable",
    "The app reached abort(), a failed assertion or undefined behaviour.",
  ],
  [
    /^memory access out of bounds/,
    "out of bounds memory access",
    "Look for a wild pointer or a bad index, or for a stack too small for the app's local variables.",
  ],
  [
    /^null function|^table index is out of/,
    "indirect call to a null or mistyped function",
    "Look for a function pointer that was never set, or was cast to another type.",
  ],
  [
    new RegExp(`^${V8_STACK_OVERFLOW}`),
    "call stack exhausted",
    "Look for recursion that never ends.",
  ],
  [
    new RegExp(`^${C_STACK_OVERFLOW}`),
    C_STACK_OVERFLOW,
    'Raise creation.stack in akira.json, as in "creation": { "stack": 16384 }, or look for runaway recursion.',
  ],
  [/^failed to call unlinked/, undefined, "The warning at load says why it did not link."],
];

/** How an app ended. A fault that is the host's own, and not the app's, is thrown on. */
export function conclusionOf(app: RunningApp, outcome?: Outcome, fault?: unknown): Conclusion {
  if (fault instanceof Exit) return { ending: "returned", value: fault.status };
  if (fault !== undefined && !isAppsFault(fault)) throw fault;
  if (!fault && outcome?.kind === "returned") return { ending: "returned", value: outcome.value };
  const message = fault?.message ?? (outcome?.kind === "trapped" ? outcome.cause : undefined);
  if (message === undefined) return { ending: "stopped" };
  const { frames = [], stackPointer = RED_ZONE_BYTES } =
    outcome && "frames" in outcome ? outcome : {};
  const told =
    stackPointer < RED_ZONE_BYTES && /out of bounds/.test(message) ? C_STACK_OVERFLOW : message;
  const [, cause = message, remedy] = CAUSES.find(([pattern]) => pattern.test(told)) ?? [];
  const { clock, history } = app.machine;
  const stack = frames.map((frame) => app.program.describeFrame(frame));
  const lastCalls = history.latest(CALLS_SHOWN, app);
  return { ending: "trapped", trap: { cause, remedy, micros: clock.micros, stack, lastCalls } };
}

/** A deep recursion can use up the stack in the middle of a host call. */
function isAppsFault(fault: unknown): fault is Error {
  return (
    fault instanceof Trap || (fault instanceof RangeError && fault.message === V8_STACK_OVERFLOW)
  );
}
