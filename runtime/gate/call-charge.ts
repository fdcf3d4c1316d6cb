import type { CallCost, HostFunction } from "../../host-bindings/define.ts";
import { WEIGHT_BETWEEN_LOOKS } from "../schedule/thread.ts";

/** What a host function costs the app in app time, and the thread in wall time. */
export interface CallCharge {
  readonly cost: CallCost;
  readonly isBrief: boolean;
  /** What the call adds towards the next reading of the wall clock. A brief function has a batch's. */
  readonly weight: number;
}

/** The weight of a call that takes only numbers, and so has little to work on. */
const LIGHT_WEIGHT = WEIGHT_BETWEEN_LOOKS / 16;

/** Each piece of a `Computation` is charged as a call of its own. */
export const PIECE: CallCharge = { cost: "piece", isBrief: false, weight: WEIGHT_BETWEEN_LOOKS };

export function chargeFor({ cost, brief = false, params }: HostFunction): CallCharge {
  const takesMemory = Object.values(params).some(({ kind }) => kind !== "number");
  const isLight = cost === "poll" && !takesMemory;
  return { cost, isBrief: brief, weight: isLight ? LIGHT_WEIGHT : WEIGHT_BETWEEN_LOOKS };
}
