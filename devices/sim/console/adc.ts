import { clamp } from "../../../support/clamp.ts";
import { AkiraError } from "../../../support/errors.ts";
import { fields, finite, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { pick } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import type { Adc } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";

export const ADC_CHANNELS = 8;
export const ADC_FULL_SCALE = 4095;
const ADC_REFERENCE_MILLIVOLTS = 3300;

const readAdcInput = fields(
  {
    channel: whole(0, ADC_CHANNELS - 1),
    /** A raw reading. */
    value: whole(0, ADC_FULL_SCALE),
    /** In place of `value`. It saturates as it would on a pin. */
    millivolts: finite,
  },
  "channel",
);

type AdcInput = ValueOf<typeof readAdcInput>;

/** Raw readings, by channel. */
export type AdcState = number[];

function readingOf(millivolts: number): number {
  return Math.round((millivolts * ADC_FULL_SCALE) / ADC_REFERENCE_MILLIVOLTS);
}

export class SimulatedAdc implements Adc, Part<AdcInput, AdcState> {
  /** The channels that an app has read. */
  readonly consulted = new Set<number>();
  private readonly millivolts = new Array<number>(ADC_CHANNELS).fill(0);

  constructor(private readonly context: PeripheralContext) {}

  read(channel: number): number {
    return readingOf(this.voltageAt(channel));
  }

  readMillivolts(channel: number): number {
    return Math.round(this.voltageAt(channel));
  }

  accept({ channel, value, millivolts }: AdcInput): void {
    if (value !== undefined) {
      if (millivolts !== undefined)
        this.context.warn("input-key-ignored", "adc.millivolts is ignored beside adc.value");
      this.millivolts[channel] = (value * ADC_REFERENCE_MILLIVOLTS) / ADC_FULL_SCALE;
    } else if (millivolts !== undefined) {
      this.millivolts[channel] = clamp(millivolts, 0, ADC_REFERENCE_MILLIVOLTS);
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

export const adc = definePeripheral({
  name: "adc",
  doc: "Sets an analog input.",
  usedBy: /^(adc_read|input_read_analog)/,
  input: readAdcInput,
  create: (context: PeripheralContext) => new SimulatedAdc(context),
  step: "own",
  moves: [
    {
      weight: 6,
      draw: (random) => ({
        adc: {
          [random.below(4)]: pick(random, [0, ADC_FULL_SCALE, random.below(ADC_FULL_SCALE + 1)]),
        },
      }),
    },
  ],
  panel: "own",
});
