import { openBody } from "../../wasm/instructions.ts";
import { type Feature, featureOf, OP } from "../../wasm/opcodes.ts";

/** What the call graph needs of a function. Its instructions are read again if they are wanted. */
export interface Body {
  readonly encoded: Uint8Array;
  readonly instructionCount: number;
  readonly callees: readonly number[];
  /** The type indices of the function's indirect calls. */
  readonly indirectTypes: readonly number[];
  /** It does nothing but call other functions. */
  readonly onlyCalls: boolean;
  /** The function can jump in ways that the analysis does not follow, such as by an exception. */
  readonly opaque: boolean;
}

export function isDirectCall(op: number): boolean {
  return op === OP.call || op === OP.returnCall;
}

export function isIndirectCall(op: number): boolean {
  return (
    op === OP.callIndirect ||
    op === OP.returnCallIndirect ||
    op === OP.callRef ||
    op === OP.returnCallRef
  );
}

/** Reads a function's body, and adds to the functions whose address is taken. */
export function readBody(encoded: Uint8Array, addressTaken: Set<number>): Body {
  const { code } = openBody(encoded);
  const [callees, indirectTypes] = [new Set<number>(), new Set<number>()];
  let [instructionCount, onlyCalls, opaque] = [0, true, false];
  for (let skipped = code.skipComputing(); code.next(); skipped = code.skipComputing()) {
    const { op } = code;
    instructionCount += skipped + 1;
    onlyCalls &&= skipped === 0 && (op === OP.call || op === OP.end);
    // The blocks and branches of WebAssembly 1.0 need no lookup.
    if (op === OP.end || op === OP.brIf || (op >= OP.block && op <= OP.else)) continue;
    if (isDirectCall(op)) callees.add(code.immediate);
    else if (isIndirectCall(op)) indirectTypes.add(code.immediate);
    else if (op === OP.refFunc) addressTaken.add(code.immediate);
    else opaque ||= jumpsUnseen(featureOf(op));
  }
  return {
    encoded,
    instructionCount,
    callees: [...callees],
    indirectTypes: [...indirectTypes],
    onlyCalls,
    opaque,
  };
}

function jumpsUnseen(feature: Feature | undefined): boolean {
  return feature !== undefined && feature !== "SIMD" && feature !== "threads";
}
