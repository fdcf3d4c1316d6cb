import { fields, flag, whole } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";

/** The firmware's default threshold. */
const LOW_BELOW_PERCENT = 15;

/** Percent and millivolts of a lithium polymer cell, as the firmware relates them. */
const CURVE = [
  [0, 3000],
  [5, 3300],
  [15, 3400],
  [60, 3700],
  [90, 4000],
  [100, 4200],
] as const;

export interface BatteryInput {
  readonly percent?: number;
  readonly charging?: boolean;
  /** Follows `percent` unless given. */
  readonly millivolts?: number;
  /** Positive when charging. Follows `charging` unless given. */
  readonly milliamps?: number;
  /** False leaves the board without one. */
  readonly present?: boolean;
}

export interface BatteryState extends Required<BatteryInput> {
  readonly low: boolean;
}

export const readBatteryInput = fields({
  percent: whole(0, 100),
  charging: flag,
  millivolts: whole(0, 60_000),
  milliamps: whole(-60_000, 60_000),
  present: flag,
});

function millivoltsAt(percent: number): number {
  let [fromPercent, fromMillivolts]: readonly [number, number] = CURVE[0];
  for (const [toPercent, toMillivolts] of CURVE.slice(1)) {
    const share = (percent - fromPercent) / (toPercent - fromPercent);
    if (share <= 1) return Math.round(fromMillivolts + share * (toMillivolts - fromMillivolts));
    [fromPercent, fromMillivolts] = [toPercent, toMillivolts];
  }
  return fromMillivolts;
}

/** Holds the charge that it was last given. */
export class Battery implements Part<BatteryInput, BatteryState> {
  private given: BatteryInput = {};

  accept(input: BatteryInput): void {
    const change = readBatteryInput(input, "battery");
    const { millivolts, milliamps } = this.given;
    this.given = {
      ...this.given,
      millivolts: change.percent === undefined ? millivolts : undefined,
      milliamps: change.charging === undefined ? milliamps : undefined,
      ...change,
    };
  }

  state(): BatteryState {
    const { present = true, percent = 80, charging = false } = this.given;
    const { millivolts = millivoltsAt(percent), milliamps = charging ? 500 : -120 } = this.given;
    return { present, percent, charging, millivolts, milliamps, low: percent < LOW_BELOW_PERCENT };
  }
}
