import type { Sensors } from "../../../interfaces.ts";
import { Bme280 } from "./bme280.ts";
import { Lsm6ds3 } from "./lsm6ds3.ts";
import type { RegisterFile } from "./register-file.ts";

/** By the `model` that a board's `hardware.i2c` names. */
export const CHIPS: Readonly<Record<string, new (sensors: Sensors) => RegisterFile>> = {
  bme280: Bme280,
  lsm6ds3: Lsm6ds3,
};
