import { ERRNO } from "../../../devices/errno.ts";

export interface ConstantGroup {
  readonly doc: string;
  readonly values: readonly (readonly [name: string, value: string])[];
}

function group(
  doc: string,
  prefix: string,
  values: Record<string, number>,
  show: (value: number) => string = String,
): ConstantGroup {
  const entries = Object.entries(values);
  return { doc, values: entries.map(([name, value]) => [prefix + name, show(value)]) };
}

const hex = (value: number): string => `0x${value.toString(16).toUpperCase().padStart(4, "0")}`;

/** One bit for each name, from the lowest up. */
function bits(names: string, first = 0): Record<string, number> {
  return Object.fromEntries(names.split(" ").map((name, at) => [name, 1 << (first + at)]));
}

function counting(names: string): Record<string, number> {
  return Object.fromEntries(names.split(" ").map((name, at) => [name, at]));
}

/** For both modules. */
export const COMMON_CONSTANTS = [
  group("A call that fails returns one of these, negated.", "", ERRNO),
  group(
    "Colours are RGB565. A converted image has TRANSPARENT where it is fully clear.",
    "COLOR_",
    {
      BLACK: 0x0000,
      WHITE: 0xffff,
      GRAY: 0x7bef,
      RED: 0xf800,
      GREEN: 0x07e0,
      BLUE: 0x001f,
      YELLOW: 0xffe0,
      CYAN: 0x07ff,
      MAGENTA: 0xf81f,
      ORANGE: 0xfd20,
      TRANSPARENT: 0xf81f,
    },
    hex,
  ),
];

/** Spelled as in the upstream SDK, so that an app moves between the two unchanged. */
export const ENV_CONSTANTS = [
  group(
    "Flags for gpio_configure.",
    "GPIO_",
    bits("INPUT OUTPUT OUTPUT_INIT_LOW OUTPUT_INIT_HIGH PULL_UP PULL_DOWN ACTIVE_LOW ACTIVE_HIGH"),
  ),
  group("Bits of input_get_buttons.", "AKIRA_BTN_", bits("OK UP DOWN LEFT RIGHT A B X Y", 1)),
  group("Channels for sensor_read.", "SENSOR_CHAN_", {
    ACCEL_X: 0,
    ACCEL_Y: 1,
    ACCEL_Z: 2,
    GYRO_X: 4,
    GYRO_Y: 5,
    GYRO_Z: 6,
    MAGN_X: 8,
    MAGN_Y: 9,
    MAGN_Z: 10,
    AMBIENT_TEMP: 13,
    PRESS: 14,
    HUMIDITY: 16,
    ALTITUDE: 23,
    VOLTAGE: 33,
    CURRENT: 35,
    POWER: 36,
  }),
  {
    doc: "What sensor_read gives when nothing answers.",
    values: [["AKIRA_SENSOR_ERROR", "(-2147483647 - 1)"]],
  } satisfies ConstantGroup,
  group("Modes for storage_open.", "STORAGE_O_", counting("READ WRITE APPEND RDWR")),
  group("Types for net_open.", "NET_TYPE_", counting("TCP UDP")),
  group(
    "Events from net_event_pop.",
    "NET_EVT_",
    counting("NONE CONNECTED DISCONNECTED DATA_READY ACCEPT ERROR"),
  ),
  group(
    "Events from ble_event_pop.",
    "BLE_EVT_",
    counting("NONE CONNECTED DISCONNECTED CHAR_WRITTEN"),
  ),
  group(
    "Properties for ble_char_create.",
    "BLE_PROP_",
    bits("READ WRITE_WO_RSP WRITE NOTIFY INDICATE", 1),
  ),
  group(
    "States from app_get_status.",
    "APP_STATE_",
    counting("NEW INSTALLED RUNNING STOPPED ERROR FAILED"),
  ),
];

export const DOCUMENTED_CONSTANTS = [
  group("Bits of akira_input_read_buttons.", "BUTTON_", bits("A B C D")),
  group(
    "Ids for akira_sensor_read.",
    "SENSOR_",
    counting(
      "TEMPERATURE HUMIDITY PRESSURE ACCEL_X ACCEL_Y ACCEL_Z GYRO_X GYRO_Y GYRO_Z MAG_X MAG_Y MAG_Z",
    ),
  ),
];
