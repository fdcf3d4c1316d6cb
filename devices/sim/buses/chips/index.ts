import { Bme280 } from "./bme280.ts";
import type { ChipModel } from "./chip.ts";
import { Lsm6ds3 } from "./lsm6ds3.ts";

/** By the `model` that a board's `hardware.i2c` names. */
export const CHIPS: Readonly<Record<string, ChipModel>> = {
  bme280: Bme280,
  lsm6ds3: Lsm6ds3,
};
