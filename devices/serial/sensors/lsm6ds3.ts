/** ST's LSM6DS3 and LSM6DS3TR-C. */
import { delay } from "../../../support/delay.ts";
import type { Chip } from "./chip.ts";

const [WHO_AM_I, CTRL1_XL, CTRL2_G, CTRL3_C] = [0x0f, 0x10, 0x11, 0x12];
const [OUTX_L_G, OUTX_L_XL] = [0x22, 0x28];
const IDS = [0x69, 0x6a];

/** 104 Hz, with ±4 g and 2000 °/s. Both halves of a reading are of one sample. */
const SETTINGS = { accel: 0x48, gyro: 0x4c, control: 0x44 } as const;
const PER_COUNT = { accel: 0.122e-3 * 9.80665, gyro: 0.07 } as const;
const GYRO_START_MILLIS = 80;

const SENSORS = ["accel_x", "accel_y", "accel_z", "gyro_x", "gyro_y", "gyro_z"];

export const lsm6ds3: Chip = {
  address: 0x6a,
  sensors: SENSORS,
  async start(chip) {
    if (!IDS.includes((await chip.read(WHO_AM_I, 1)).getUint8(0))) return undefined;
    await chip.write(CTRL3_C, SETTINGS.control);
    await chip.write(CTRL1_XL, SETTINGS.accel);
    await chip.write(CTRL2_G, SETTINGS.gyro);
    await delay(GYRO_START_MILLIS);
    return async (name) => {
      const isGyro = name.startsWith("gyro");
      const register = (isGyro ? OUTX_L_G : OUTX_L_XL) + 2 * (SENSORS.indexOf(name) % 3);
      return (
        (await chip.read(register, 2)).getInt16(0, true) * PER_COUNT[isGyro ? "gyro" : "accel"]
      );
    };
  },
};
