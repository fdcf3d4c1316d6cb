import { ERRNO } from "../../devices/errno.ts";
import { SETTINGS_LIMITS } from "../../devices/sim/console/settings.ts";
import { type Call, type Command, entryOf, Failure, orFail } from "../command.ts";
import type { System } from "../system.ts";

const RULE = "─".repeat(55);
const WIFI_KEYS = { ssid: "system/wifi/ssid", psk: "system/wifi/psk" } as const;

/** The firmware's store reports a missing key as -1, so it never gives its own reply for one. */
function missing({ isStock }: System, key: string, stockWord: string): Failure {
  return isStock
    ? new Failure(`${stockWord}: -1`, -1)
    : new Failure(`Key not found: ${key}`, -ERRNO.ENOENT);
}

async function get({ system, device, print }: Call, key: string): Promise<void> {
  const value = entryOf(await device.inspect("settings"), key);
  if (value === undefined) throw missing(system, key, "Error");
  print(`${key} = ${value}`);
}

/** An encrypted value is read back as plain text, so `-e` changes only the reply. */
async function set({ device, print }: Call, ...words: string[]): Promise<void> {
  const encrypted = words[0] === "-e";
  const [key = "", value] = words.slice(encrypted ? 1 : 0);
  if (value === undefined) throw new Failure("Usage: settings set -e <key> <value>");
  await orFail(
    device.os.setSetting(key, value),
    (code) => `Failed${encrypted ? " to encrypt" : ""}: ${code}`,
  );
  print(encrypted ? `✅ Set (encrypted) ${key} = [ENCRYPTED]` : `✅ Set ${key} = ${value}`);
}

async function list({ device, print }: Call): Promise<void> {
  const rows = Object.entries(await device.inspect("settings")).map(
    ([key, value]) => `${key} = ${value}`,
  );
  print("", "Description:", "  Lists all stored key-value pairs.");
  print(
    "  Encrypted values are automatically decrypted for display.",
    "",
    "Stored keys and values:",
  );
  print(RULE, ...rows, RULE, `Total: ${rows.length} keys`, "");
}

async function remove({ system, device, print }: Call, key: string): Promise<void> {
  const isThere = entryOf(await device.inspect("settings"), key) !== undefined;
  if (!isThere) throw missing(system, key, "Failed");
  await orFail(device.os.deleteSetting(key), (code) => `Failed: ${code}`);
  print(`✅ Deleted ${key}`);
}

async function setWifi({ device, print }: Call, ssid: string, psk: string): Promise<void> {
  await orFail(device.os.setSetting(WIFI_KEYS.ssid, ssid), (code) => `Failed to set SSID: ${code}`);
  await orFail(device.os.setSetting(WIFI_KEYS.psk, psk), (code) => `Failed to set PSK: ${code}`);
  print("✅ WiFi credentials set successfully", `   SSID: ${ssid}`, "   PSK:  [ENCRYPTED]");
}

async function clear({ device, print }: Call, confirmation?: string): Promise<void> {
  if (confirmation !== "confirm") throw new Failure("Usage: settings clear confirm");
  for (const key of Object.keys(await device.inspect("settings"))) {
    await orFail(device.os.deleteSetting(key), (code) => `❌ Clear failed: ${code}`);
  }
  print("✅ All data cleared successfully", "Storage has been reset to initial state");
}

async function info({ device, print }: Call): Promise<void> {
  const { length } = Object.keys(await device.inspect("settings"));
  const { value, statedCount: count } = SETTINGS_LIMITS;
  print("", "Storage Configuration:", RULE, "Storage type:     Flash (NVS)");
  print(`Max value length: ${value + 1} bytes`, `Max keys:         ${count}`);
  print(`Current keys:     ${length}`, `Available slots:  ${count - length}`);
  print(`Usage:            ${((length * 100) / count).toFixed(1)}%`, RULE, "");
}

export const settings: Command = {
  help: "Akira persistent settings management",
  subcommands: {
    get: { help: "Get value for a key", takes: [1, 1], run: get },
    set: { help: "Set value for a key (use -e to encrypt)", takes: [2, 3], run: set },
    list: { help: "List all key-value pairs", takes: [0, 0], run: list },
    delete: { help: "Delete a key-value pair", takes: [1, 1], run: remove },
    set_wifi: { help: "Set WiFi SSID and PSK (PSK encrypted)", takes: [2, 2], run: setWifi },
    clear: { help: "Clear all stored data (requires confirmation)", takes: [0, 1], run: clear },
    info: { help: "Show storage configuration and statistics", takes: [0, 0], run: info },
  },
};
