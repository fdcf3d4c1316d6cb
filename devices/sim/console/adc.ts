import { AkiraError } from "../../../support/errors.ts";
import type { Part } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import type { Adc } from "../../interfaces.ts";
import { wholeNumberUpTo } from "./checks.ts";

export const ADC_CHANNELS = 8;
export const ADC_FULL_SCALE = 4095;
const ADC_REFERENCE_MILLIVOLTS = 3300;

/** A raw reading, or a voltage, which saturates as it would on a pin. */
export type AdcInput =
  | { readonly channel: number; readonly value: number }
  | { readonly channel: number; readonly millivolts: number };

/** Raw readings, by channel. */
export type AdcState = number[];

function readingOf(millivolts: number): number {
  return Math.round((millivolts * ADC_FULL_SCALE) / ADC_REFERENCE_MILLIVOLTS);
}

export class SimulatedAdc implements Adc, Part<AdcInput, AdcState> {
  /** The channels that an app has read. */
  readonly consulted = new Set<number>();
  private readonly millivolts = new Array<number>(ADC_CHANNELS).fill(0);

  read(channel: number): number {
    return readingOf(this.voltageAt(channel));
  }

  readMillivolts(channel: number): number {
    return Math.round(this.voltageAt(channel));
  }

  accept(input: AdcInput): void {
    const channel = wholeNumberUpTo(ADC_CHANNELS - 1, input.channel, "An analog channel");
    if ("value" in input) {
      const raw = wholeNumberUpTo(ADC_FULL_SCALE, input.value, "An analog reading");
      this.millivolts[channel] = (raw * ADC_REFERENCE_MILLIVOLTS) / ADC_FULL_SCALE;
    } else if (Number.isFinite(input.millivolts)) {
      this.millivolts[channel] = Math.min(Math.max(input.millivolts, 0), ADC_REFERENCE_MILLIVOLTS);
    } else {
      throw new AkiraError(`Analog channel ${channel} got no number`, "Give value or millivolts.");
    }
  }

  state(): AdcState {
    return this.millivolts.map(readingOf);
  }

  private voltageAt(channel: number): number {
    const millivolts = this.millivolts[channel];
    if (millivolts === undefined) throw new DeviceError("EINVAL");
    this.consulted.add(channel);
    return millivolts;
  }
}
