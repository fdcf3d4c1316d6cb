/** Steps whose value is a simulated part's own input. */

import type { Inputs } from "../../devices/board.ts";
import { readI2cInput } from "../../devices/sim/buses/i2c.ts";
import { readUartInput } from "../../devices/sim/buses/uart.ts";
import type { Check } from "../../devices/sim/checks.ts";
import { readNetworkInput } from "../../devices/sim/network/network.ts";
import { readAirInput } from "../../devices/sim/radios/antenna.ts";
import { readBleInput } from "../../devices/sim/radios/ble-central.ts";
import { readHidInput } from "../../devices/sim/radios/hid.ts";
import { readMeshInput } from "../../devices/sim/radios/mesh-inputs.ts";
import { readNfcInput } from "../../devices/sim/radios/nfc.ts";
import { readRfInput } from "../../devices/sim/radios/rf.ts";
import { readWifiInput } from "../../devices/sim/radios/wifi.ts";
import { readBatteryInput } from "../../devices/sim/system/battery.ts";
import { readMqttInput } from "../../devices/sim/system/mqtt.ts";
import { readOtaInput } from "../../devices/sim/system/ota.ts";
import { readPowerInput } from "../../devices/sim/system/power.ts";
import { readSdInput } from "../../devices/sim/system/sd-card.ts";
import { readWatchdogInput } from "../../devices/sim/system/watchdog.ts";
import { anything, asWritten, mapOf } from "../format/values.ts";
import { type StepKind, step } from "./define.ts";

/** `peer`: it is something that another party does to a running app, so what is due runs first. */
type Role = "peer" | "setting";

/** The keys of a peer's input that an app can meet in its very first call, so are set at once. */
const SURROUNDINGS: Partial<Record<keyof Inputs, readonly string[]>> = {
  rf: ["chip", "signals", "connected"],
  mqtt: ["connected", "node"],
  hid: ["connected"],
};

const PARTS: readonly [
  name: string,
  part: keyof Inputs,
  read: Check<unknown>,
  role: Role,
  doc: string,
][] = [
  [
    "uart",
    "uart",
    readUartInput,
    "setting",
    "The far end of a serial port sends, or gets rules for answering.",
  ],
  [
    "i2c",
    "i2c",
    readI2cInput,
    "setting",
    "Adds a chip to a bus, sets its registers, or unplugs it.",
  ],
  ["radio", "rf", readRfInput, "peer", "A packet arrives, or the radio's surroundings change."],
  ["air", "air", readAirInput, "setting", "Sets the loss and delay of packets to this board."],
  ["mesh", "mesh", readMeshInput, "peer", "A mesh message arrives, or nodes come and go."],
  [
    "ble",
    "ble",
    readBleInput,
    "peer",
    "A central connects, subscribes or writes, or advertisers appear.",
  ],
  ["hid", "hid", readHidInput, "peer", "The computer connects, leaves or sends a report."],
  ["wifi", "wifi", readWifiInput, "setting", "Sets the access points that a scan finds."],
  ["nfc", "nfc", readNfcInput, "setting", "Fits a tag, or holds a reader to it."],
  ["mqtt", "mqtt", readMqttInput, "peer", "Another client publishes, or the broker goes away."],
  [
    "net",
    "network",
    readNetworkInput,
    "peer",
    "A scripted network peer acts. With this step no real socket is opened.",
  ],
  ["battery", "battery", readBatteryInput, "setting", "Sets the battery."],
  ["power", "power", readPowerInput, "peer", "Wakes a sleeping board."],
  ["watchdog", "watchdog", readWatchdogInput, "setting", "Sets the watchdog."],
  ["ota", "ota", readOtaInput, "setting", "Sets what the update server offers."],
  ["sd", "sd", readSdInput, "setting", "Puts a file on the SD card, or takes the card out."],
];

export const PART_STEPS: readonly StepKind[] = [
  ...PARTS.map(([name, part, read, role, doc]) =>
    step({
      name,
      doc,
      value: asWritten(read),
      prepare: (input) => async (stage) => {
        const surroundings = Object.entries(input as object).filter(([key]) =>
          SURROUNDINGS[part]?.includes(key),
        );
        if (role === "peer" && surroundings.length < Object.keys(input as object).length) {
          if (surroundings.length > 0)
            await stage.device.link.command("send", part, Object.fromEntries(surroundings));
          await stage.wait(0);
        }
        await stage.device.link.command("send", part, input);
      },
    }),
  ),
  step({
    name: "send",
    doc: "Gives any part an input, as the library's send does.",
    value: mapOf(anything),
    prepare: (inputs) => async (stage) => {
      for (const [part, input] of inputs) await stage.device.link.command("send", part, input);
    },
  }),
];
