/** The groups of imports that a build of the firmware can leave out. From `akira_export_api.c` and `Kconfig`. */

export interface ImportFamilyInfo {
  /** The build option that adds it, without `CONFIG_`. */
  readonly option: string;
  /** The options without which that one has no effect. */
  readonly requires?: readonly string[];
  /** Its imports, where they are only part of a family in the API reference. */
  readonly imports?: readonly string[];
  /** When it is left out its imports still link, and return `ENOTSUP`. */
  readonly isStubbed?: boolean;
}

export const IMPORT_FAMILIES = {
  adc: { option: "AKIRA_WASM_ADC", requires: ["ADC"] },
  ai: { option: "AKIRA_AIINFER", requires: ["AKIRA_WASM_AIINFER"] },
  app: { option: "AKIRA_WASM_LIFECYCLE", requires: ["AKIRA_APP_MANAGER"] },
  ble: { option: "AKIRA_WASM_BLE", requires: ["BT"] },
  crypto: { option: "AKIRA_WASM_CRYPTO" },
  display: { option: "DISPLAY" },
  fs: { option: "AKIRA_WASM_FS", requires: ["FILE_SYSTEM"] },
  gpio: { option: "GPIO" },
  hid: { option: "AKIRA_WASM_HID", requires: ["AKIRA_HID"] },
  i2c: { option: "AKIRA_WASM_I2C", requires: ["I2C"] },
  ipc: { option: "AKIRA_WASM_IPC" },
  matter: { option: "AKIRA_WASM_MATTER" },
  "matter-accessory": {
    option: "AKIRA_MATTER_ACCESSORY",
    imports: [
      "matter_endpoint_add",
      "matter_report_attr",
      "matter_cmd_poll",
      "matter_open_pairing",
      "matter_get_pairing",
    ],
  },
  memory: { option: "AKIRA_WASM_MEMORY" },
  mqtt: { option: "AKIRA_WASM_MQTT", requires: ["AKIRA_MQTT"] },
  net: { option: "AKIRA_WASM_NET", requires: ["NETWORKING"] },
  ota: { option: "AKIRA_WASM_OTA", requires: ["AKIRA_OTA"] },
  power: { option: "AKIRA_WASM_POWER", requires: ["AKIRA_POWER_MANAGER"] },
  "power-control": {
    option: "AKIRA_WASM_POWER_CONTROL",
    imports: ["power_set_mode", "power_wake_on_gpio", "power_wake_on_timer", "power_set_low_power"],
    isStubbed: true,
  },
  pwm: { option: "AKIRA_WASM_PWM", requires: ["PWM"] },
  python: { option: "AKIRA_WASM_PYTHON" },
  rf: { option: "AKIRA_RF_FRAMEWORK", requires: ["AKIRA_MODULE_RF"] },
  rtc: { option: "AKIRA_WASM_RTC" },
  sd: {
    option: "AKIRA_SYSTEM_API",
    requires: ["AKIRA_SD_CARD"],
    imports: ["sd_scan_wasm", "app_install_from_sd", "app_run_from_sd"],
  },
  "sd-install": { option: "AKIRA_APP_SOURCE_SD", imports: ["app_install_from_sd"] },
  sensor: { option: "SENSOR" },
  settings: { option: "AKIRA_WASM_SETTINGS", requires: ["AKIRA_SETTINGS"] },
  storage: { option: "AKIRA_WASM_STORAGE", requires: ["FILE_SYSTEM"] },
  timer: { option: "AKIRA_WASM_TIMER" },
  uart: { option: "AKIRA_WASM_UART", requires: ["SERIAL"] },
  wdt: { option: "AKIRA_WASM_WDT", requires: ["AKIRA_WDT", "WATCHDOG"] },
} as const satisfies Record<string, ImportFamilyInfo>;

export type ImportFamily = keyof typeof IMPORT_FAMILIES;

export const FAMILY_ENTRIES = Object.entries(IMPORT_FAMILIES) as [ImportFamily, ImportFamilyInfo][];
