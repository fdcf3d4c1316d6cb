import type { Generation } from "./firmware.ts";

/** AkiraOS's documentation and its firmware spell manifests differently. */
export type Dialect = "documented" | "shipped";

export type Risk = "low" | "medium" | "high";

export interface CapabilityInfo {
  readonly risk: Risk;
  /** What the capability lets an app do, which is the reason for its risk. */
  readonly reason: string;
  /** The first firmware that has a name for the capability. */
  readonly since: Generation;
  /** The capability's position in the firmware's mask. */
  readonly bit?: number;
  /** The documented name that grants it. */
  readonly documented?: string;
  /** The shipped name, where that is not the catalogue's own. */
  readonly shipped?: string;
}

function rated(
  bit: number | undefined,
  risk: Risk,
  reason: string,
  more: Partial<CapabilityInfo> = {},
): CapabilityInfo {
  return { bit, risk, reason, since: "1.5.8", ...more };
}

const NEWER = { since: "1.6.5" } as const;

/** Every right the gate knows. Both dialects' names are translated to these at the edge. */
export const CAPABILITIES = {
  "display.write": rated(0, "low", "draws on the screen", { documented: "display" }),
  "input.read": rated(1, "low", "reads buttons and touch", { documented: "input" }),
  "input.write": rated(2, "low", "gates nothing in any firmware"),
  "sensor.read": rated(3, "low", "reads the sensors", { documented: "sensor" }),
  "rf.transceive": rated(4, "medium", "sends and receives by radio", { documented: "rf" }),
  ble: rated(5, "medium", "exchanges data with any Bluetooth peer in range"),
  "storage.read": rated(6, "medium", "reads its stored files", { documented: "fs_read" }),
  "storage.write": rated(7, "high", "changes files and can fill the shared flash", {
    documented: "fs_write",
  }),
  "network.client": rated(8, "high", "connects to other hosts", {
    documented: "network_client",
    shipped: "network.use",
  }),
  "network.server": rated(8, "high", "accepts connections from other hosts", {
    documented: "network_server",
    shipped: "network.use",
  }),
  "gpio.read": rated(9, "low", "reads pins, as games do for buttons"),
  "gpio.write": rated(10, "medium", "drives pins and whatever is wired to them"),
  timer: rated(11, "low", "measures elapsed time"),
  uart: rated(12, "medium", "talks to whatever is wired to the serial ports"),
  i2c: rated(13, "medium", "reads and reprograms any chip on the I2C buses"),
  pwm: rated(14, "medium", "drives motors, lights and buzzers"),
  hid: rated(15, "high", "types on a paired computer as its keyboard"),
  "app.control": rated(16, "high", "installs, starts and stops other apps"),
  ipc: rated(17, "low", "exchanges messages with other apps on the device"),
  "app.switch": rated(18, "medium", "hands the device to another app"),
  memory: rated(19, "low", "allocates memory within its quota"),
  "app.info": rated(20, "low", "lists the installed apps"),
  "power.read": rated(21, "low", "reads the battery"),
  "power.control": rated(22, "high", "puts the whole device to sleep"),
  "settings.*": rated(23, "medium", "reads and changes settings that all apps share"),
  adc: rated(24, "low", "reads analog inputs"),
  wdt: rated(25, "medium", "feeds the watchdog, which can hide a hung device"),
  "fs.read": rated(26, "medium", "reads its stored files", { ...NEWER, documented: "fs_read" }),
  "fs.write": rated(27, "high", "changes files and can fill the shared flash", {
    ...NEWER,
    documented: "fs_write",
  }),
  crypto: rated(28, "medium", "signs with keys, those in the secure element included", NEWER),
  "rtc.read": rated(29, "low", "reads the date and the uptime", NEWER),
  "rtc.write": rated(30, "medium", "sets the clock that all apps rely on", NEWER),
  "ota.trigger": rated(31, "high", "replaces the device's firmware", NEWER),
  "ai.infer": rated(32, "low", "runs a model on data it already has", NEWER),
  matter: rated(33, "high", "commands smart-home devices", NEWER),
  "wifi.inject": rated(34, "high", "forges Wi-Fi frames and disconnects other people", NEWER),
  mqtt: rated(35, "high", "publishes and subscribes on the owner's broker", NEWER),
  "ble.scan": rated(36, "medium", "sees which Bluetooth devices are nearby", NEWER),
  "ble.spam": rated(37, "high", "floods nearby phones with pairing prompts", NEWER),
  mesh: rated(38, "high", "sends data and whole apps to other devices", NEWER),
  sync: rated(39, "low", "gates nothing in any firmware", NEWER),
  nfc: rated(undefined, "medium", "reads and writes the NFC tag", { since: "console" }),
} as const;

export type Capability = keyof typeof CAPABILITIES;

/**
 * Returns the name to write in a manifest. A capability with no documented name keeps its shipped
 * one.
 */
export function spell(capability: Capability, dialect: Dialect): string {
  const { documented, shipped = capability } = CAPABILITIES[capability];
  return dialect === "documented" ? (documented ?? shipped) : shipped;
}
