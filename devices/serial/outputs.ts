import { DeviceError } from "../errno.ts";
import { type Driver, isOutput, type PinSetting } from "./driver.ts";

/**
 * Returns a device that the routes promised, or throws: a different board may have been plugged in
 * since.
 */
export function present<Device>(device: Device | undefined): Device {
  if (device === undefined) throw new DeviceError("ENODEV");
  return device;
}

export interface RadioSettings {
  readonly chip?: number;
  readonly frequency?: number;
  readonly power?: number;
}

/** All that has been set on a board, so that it can be set again, or undone. */
export class Outputs {
  private readonly pins = new Map<number, { setting: PinSetting; off: PinSetting }>();
  private readonly pwm = new Map<number, readonly [hertz: number, dutyPercent: number]>();
  private radio: RadioSettings = {};

  settingOf(pin: number): PinSetting | undefined {
    return this.pins.get(pin)?.setting;
  }

  async setPin(driver: Driver, pin: number, setting: PinSetting, activeLow = false): Promise<void> {
    await present(driver.pins).set(pin, setting, this.settingOf(pin));
    this.pins.set(pin, { setting, off: activeLow ? "high" : "low" });
  }

  async setPwm(driver: Driver, output: number, hertz: number, dutyPercent: number): Promise<void> {
    await present(driver.pwm).set(output, hertz, dutyPercent);
    this.pwm.set(output, [hertz, dutyPercent]);
  }

  async stopPwm(driver: Driver, output: number): Promise<void> {
    if (this.pwm.has(output)) await present(driver.pwm).stop(output);
    this.pwm.delete(output);
  }

  async setRadio(driver: Driver, change: RadioSettings): Promise<void> {
    const { chip, frequency, power } = change;
    if (chip !== undefined) await present(driver.radio).select(chip);
    if (frequency !== undefined) await present(driver.radio).setFrequency(frequency);
    if (power !== undefined) await present(driver.radio).setPower(power);
    this.radio = chip === undefined ? { ...this.radio, ...change } : change;
  }

  async restore(driver: Driver): Promise<void> {
    for (const [pin, { setting }] of this.pins) await present(driver.pins).set(pin, setting);
    for (const [output, values] of this.pwm) await present(driver.pwm).set(output, ...values);
    await this.setRadio(driver, this.radio);
  }

  /** The safe state: PWM stops, and each output turns off and becomes an input, as after a reset. */
  async release(driver: Driver): Promise<void> {
    const steps = [...this.pwm.keys()].map((output) => () => this.stopPwm(driver, output));
    for (const [pin, { setting, off }] of this.pins) {
      if (!isOutput(setting)) continue;
      // A gate that is left floating keeps its charge, so it is turned off first.
      if (setting !== off) steps.push(() => this.setPin(driver, pin, off));
      steps.push(() => this.setPin(driver, pin, "input"));
    }
    if (this.radio.chip) steps.push(() => this.setRadio(driver, { chip: 0 }));
    // A step that fails does not leave the other outputs on.
    for (const step of steps) await step().catch(() => undefined);
    this.pins.clear();
  }

  releaseOutputs(driver: Driver): Uint8Array {
    const driven = [...this.pins.keys()].filter((pin) => isOutput(this.settingOf(pin)));
    return driver.releaseOutputs(driven, [...this.pwm.keys()]);
  }
}
