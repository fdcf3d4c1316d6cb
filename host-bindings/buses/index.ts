import type { HostFunction } from "../define.ts";
import { ADC } from "./adc.ts";
import { I2C } from "./i2c.ts";
import { PWM } from "./pwm.ts";
import { UART } from "./uart.ts";

export const BUSES: readonly HostFunction[] = [...UART, ...I2C, ...PWM, ...ADC];
