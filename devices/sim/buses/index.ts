import type { PeripheralContext } from "../../context.ts";
import type { Sensors } from "../../interfaces.ts";
import { type I2cEvent, SimulatedI2c } from "./i2c.ts";
import { type PwmEvent, SimulatedPwm } from "./pwm.ts";
import { SimulatedUart, type UartEvent } from "./uart.ts";

export type BusEvent = UartEvent | I2cEvent | PwmEvent;

export interface BusParts {
  readonly uart: SimulatedUart;
  readonly i2c: SimulatedI2c;
  readonly pwm: SimulatedPwm;
}

export function createBusParts(context: PeripheralContext<BusEvent>, sensors: Sensors): BusParts {
  return {
    uart: new SimulatedUart(context),
    i2c: new SimulatedI2c(context, sensors),
    pwm: new SimulatedPwm(context),
  };
}
