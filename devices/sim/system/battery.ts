import { fields, flag, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";
import { mostly, pick } from "../../draw.ts";
import { definePeripheral } from "../../peripheral.ts";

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

export interface BatteryState extends Required<BatteryInput> {
  readonly low: boolean;
}

const readBatteryInput = fields({
  percent: whole(0, 100),
  charging: flag,
  /** Follows `percent` unless given. */
  millivolts: whole(0, 60_000),
  /** Positive when charging. Follows `charging` unless given. */
  milliamps: whole(-60_000, 60_000),
  /** False leaves the board without one. */
  present: flag,
});

type BatteryInput = ValueOf<typeof readBatteryInput>;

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

  accept(change: BatteryInput): void {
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

export const battery = definePeripheral({
  name: "battery",
  doc: "Sets the battery.",
  usedBy: /^power_get_battery/,
  input: readBatteryInput,
  create: () => new Battery(),
  step: { bare: "percent" },
  moves: [
    {
      weight: 3,
      draw: (random) => ({
        battery: { percent: pick(random, [0, 1, 100]), charging: mostly(random) },
      }),
    },
  ],
});
