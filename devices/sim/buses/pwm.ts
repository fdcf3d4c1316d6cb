import type { Part, PeripheralContext } from "../../context.ts";
import type { Pwm } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";

export const PWM_CHANNELS = 4;

/** A channel that is off has 0 for both `hertz` and `duty`. */
export interface PwmOutput {
  readonly channel: number;
  readonly hertz: number;
  /** Percent. */
  readonly duty: number;
}

export interface PwmEvent extends PwmOutput {
  readonly type: "pwm";
}

export class SimulatedPwm implements Pwm, Part<never, PwmOutput[]> {
  private readonly outputs: PwmOutput[] = [];

  constructor(private readonly context: PeripheralContext<PwmEvent>) {}

  set(channel: number, hertz: number, duty: number): void {
    const before = this.output(channel);
    if (before.hertz === hertz && before.duty === duty) return;
    this.outputs[channel] = { channel, hertz, duty };
    this.context.emit({ type: "pwm", channel, hertz, duty });
  }

  disable(channel: number): void {
    this.set(channel, 0, 0);
  }

  state(): PwmOutput[] {
    return Array.from({ length: PWM_CHANNELS }, (_, channel) => this.output(channel));
  }

  reset(): void {
    for (const channel of this.outputs.keys()) this.disable(channel);
  }

  private output(channel: number): PwmOutput {
    return this.outputs[channel] ?? { channel, hertz: 0, duty: 0 };
  }
}

export const pwm = definePeripheral({
  name: "pwm",
  doc: "Four PWM outputs.",
  usedBy: /^pwm_/,
  create: (context: PeripheralContext<PwmEvent>) => new SimulatedPwm(context),
  events: {
    pwm: {
      hasOwnStep: true,
      recordAs: ({ channel, hertz, duty }) => ({ "expect-pwm": { [channel]: { hertz, duty } } }),
    },
  },
  panel: "own",
});
