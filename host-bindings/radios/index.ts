import type { HostFunction } from "../define.ts";
import { BLE } from "./ble.ts";
import { BLE_SCAN } from "./ble-scan.ts";
import { HID } from "./hid.ts";
import { HID_KEYBOARD } from "./hid-keyboard.ts";
import { HID_POINTERS } from "./hid-pointers.ts";
import { INERT_CALLS } from "./inert.ts";
import { MESH } from "./mesh.ts";
import { NFC } from "./nfc.ts";
import { RF } from "./rf.ts";
import { RF_DOCUMENTED } from "./rf-documented.ts";
import { RF_TUNING } from "./rf-tuning.ts";
import { WIFI } from "./wifi.ts";

export const RADIOS: readonly HostFunction[] = [
  ...RF,
  ...RF_TUNING,
  ...RF_DOCUMENTED,
  ...MESH,
  ...WIFI,
  ...BLE,
  ...BLE_SCAN,
  ...HID,
  ...HID_KEYBOARD,
  ...HID_POINTERS,
  ...NFC,
  ...INERT_CALLS,
];
